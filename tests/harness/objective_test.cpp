#include "geobound/harness/adversary/objective.hpp"

#include <gtest/gtest.h>

#include "support/registered.hpp"

namespace geobound::tests {
namespace {

TEST(Objective, ScoresEachQueryOnlyIfItAsksQueries) {
  constexpr std::size_t kQueries = 9;
  for (const auto& [name, structure, phase, asks] : {std::tuple{"range", "kd-tree", Phase::kReport, true},
                                                     {"range", "kd-tree", Phase::kCount, true},
                                                     {"range", "kd-tree", Phase::kBuild, false},
                                                     {"hull", "scan", Phase::kSolve, false}}) {
    SCOPED_TRACE(name_of(phase));
    const Problem& problem = registry().problem(name);
    const Objective objective(registry(), problem, problem.structure(structure), phase, "", 1);
    EXPECT_EQ(objective.asks_queries(), asks);
    const Score score = objective.score(*problem.workloads.front().generate({50, kQueries, 4, 1}));
    EXPECT_EQ(score.query_ratios.size(), asks ? kQueries : 0);
    EXPECT_GT(score.ratio, 0);
  }
}

}  // namespace
}  // namespace geobound::tests
