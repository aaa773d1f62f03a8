#include "geobound/harness/model/campaign.hpp"

#include <gtest/gtest.h>

#include "geobound/harness/results/result_folder.hpp"
#include "geobound/harness/results/stored_run.hpp"
#include "geobound/harness/runner/scratch_folder.hpp"

namespace geobound::tests {
namespace {

Case case_of_size(std::size_t n) {
  Case spec;
  spec.problem = "range";
  spec.structure = "kd-tree";
  spec.workload = "squares";
  spec.n = n;
  spec.phases = {Phase::kBuild};
  return spec;
}

TEST(Campaign, TheRoughEstimateGrowsWithTheCase) {
  const Case small = case_of_size(1000);
  Case with_queries = small;
  with_queries.phases.push_back(Phase::kReport);
  EXPECT_GT(estimated_seconds(small), 0);
  EXPECT_GT(estimated_seconds(case_of_size(10'000'000)), estimated_seconds(small));
  EXPECT_GT(estimated_seconds(with_queries), estimated_seconds(small));
}

TEST(ResultFolder, RecordingACaseAgainReplacesItOnDisk) {
  const ScratchFolder scratch;
  Campaign campaign("test");
  campaign.add(case_of_size(10));
  ResultFolder folder(scratch.path(), campaign, "a test");
  for (const double seconds : {1.0, 2.0}) {
    CaseResult result;
    result.spec = case_of_size(10);
    result.measurements.emplace_back().seconds = seconds;
    folder.record(result);
    const StoredRun stored = read_stored_run(scratch.path());
    ASSERT_EQ(stored.results.size(), 1);
    EXPECT_EQ(stored.results[0].measurements.at(0).seconds, seconds);
  }
}

}  // namespace
}  // namespace geobound::tests
