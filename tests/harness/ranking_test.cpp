/// Tests the head-to-head tables of the terminal, with made-up times.
#include "geobound/harness/results/ranking.hpp"

#include <gmock/gmock.h>

namespace geobound::tests {
namespace {

CaseResult timed_entry(const std::string& name, Kind kind, double build, double query) {
  CaseResult result{.spec = {}, .kind = kind, .limits = {}, .measurements = std::vector<Measurement>(2)};
  result.spec.structure = name;
  result.measurements[0].seconds = build;
  result.measurements[1].phase = Phase::kReport;
  result.measurements[1].seconds = 10 * query;
  result.measurements[1].queries = 10;
  return result;
}

TEST(Ranking, GivesTheQueriesThatRepayABuildSlowerThanAPeers) {
  const std::vector results{timed_entry("ours", Kind::kTuned, 22, 1), timed_entry("quick", Kind::kPeer, 2, 11),
                            timed_entry("keen", Kind::kPeer, 4, 3), timed_entry("slow", Kind::kTextbook, 30, 5)};
  const std::string tables = ranking_tables(results);
  const std::string reports = tables.substr(tables.find(": report"));
  EXPECT_THAT(reports, testing::ContainsRegex("ours [^\n]* 9\n"));  // 18 s behind `keen`, and 2 s faster a query.
  EXPECT_THAT(reports, testing::ContainsRegex("slow [^\n]* never\n"));
  EXPECT_THAT(reports, testing::ContainsRegex("quick [^\n]* 0.27x\n"));
  EXPECT_GT(tables.find("repaid"), tables.find(": report"));
}

}  // namespace
}  // namespace geobound::tests
