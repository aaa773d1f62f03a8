/// Tests the parser of bounds such as "sqrt n + k".
#include "geobound/harness/model/formula.hpp"

#include <gtest/gtest.h>

#include "geobound/harness/model/registry.hpp"

namespace geobound::tests {
namespace {

TEST(Formula, ReadsBoundsAsPeopleWriteThem) {
  for (const auto& [formula, value] : {std::pair{"n", 256.0},
                                       {"n log^2 n + k", 256 * 64 + 3},
                                       {"(1 + k) log n", 32},
                                       {"n^(1/2+e) + k", 19},
                                       {"n^(0.5+ε)", 16},
                                       {"n / sqrt n, expected", 16},
                                       {"2 * log log n", 6}}) {
    EXPECT_DOUBLE_EQ(evaluate_bound(formula, 256, 3).value_or(-1), value) << formula;
  }
}

TEST(Formula, RefusesAnythingElse) {
  for (const char* text : {"", "n r", "log", "(n", "n)", "n +", "n / 0", "fast"}) {
    EXPECT_FALSE(evaluate_bound(text, 256, 3)) << text;
  }
  EXPECT_FALSE(evaluate_bound(std::string(100'000, '('), 256, 3));
}

TEST(Formula, ReadsTheBoundsOfEveryDefault) {
  const Registry registry = standard_registry();
  for (const Problem& problem : registry.problems()) {
    const StructureInfo& info = problem.default_structure().info;
    EXPECT_TRUE(evaluate_bound(info.build, 256, 3)) << problem.name;
    EXPECT_TRUE(info.query.empty() || evaluate_bound(info.query, 256, 3)) << problem.name;
  }
}

}  // namespace
}  // namespace geobound::tests
