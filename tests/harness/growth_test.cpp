#include "geobound/harness/model/growth.hpp"

#include <gmock/gmock.h>

#include "geobound/harness/errors.hpp"
#include "support/registered.hpp"

namespace geobound::tests {
namespace {

TEST(Growth, IsReadFromADeclaredBound) {
  for (const auto& [text, growth] : {std::pair{"1", Growth{0, 0}},
                                     {"n", kLinear},
                                     {"log n + k", kLogN},
                                     {"n log^2 n", kNLog2N},
                                     {"sqrt n + k", kSqrtN},
                                     {"n^2", kQuadratic},
                                     {"n^(2/3) + k", Growth{2.0 / 3, 0}},
                                     {"n^(1/2+e) + k", kAboutSqrtN},
                                     {"n log n, expected", kNLogN}}) {
    EXPECT_EQ(parse_growth(text), growth) << text;
  }
}

TEST(Growth, IsNotGuessedFromOtherForms) {
  for (const char* text :
       {"", "k", "(1 + k) log n", "n + m", "n log", "n r", "n^", "n^(1/0)", "n^(3+e)", "log log n"}) {
    EXPECT_FALSE(parse_growth(text)) << text;
  }
}

/// The growth that kAsDeclared turns into, in a claim with one bound.
Growth as_declared(const std::string& problem, const std::string& structure, Metric metric) {
  Registry copy = registry();
  copy.add(Claim{.id = "mine",
                 .problem = problem,
                 .structure = structure,
                 .bounds = {{.name = "cost", .metric = metric, .growth = kAsDeclared, .workloads = {}}}});
  return copy.claim("mine").bounds.front().growth;
}

TEST(Growth, AClaimTakesTheDeclaredBoundOfItsMetric) {
  EXPECT_EQ(as_declared("range", "kd-tree", Metric::kBytes), kLinear);
  EXPECT_EQ(as_declared("range", "kd-tree", Metric::kBuildOperations), kNLogN);
  EXPECT_EQ(as_declared("range", "kd-tree", Metric::kReportOperations), kSqrtN);
  EXPECT_EQ(as_declared("hull", "scan", Metric::kSolveOperations), kQuadratic);
}

TEST(Growth, AClaimOnWhatNoStructureDeclaresIsRefused) {
  EXPECT_THAT([] { return as_declared("range", "kd-tree", Metric::kShape); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("give a Growth instead")));
  EXPECT_THROW(as_declared("range", "no-such-tree", Metric::kBytes), InputError);
}

}  // namespace
}  // namespace geobound::tests
