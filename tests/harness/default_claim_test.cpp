/// Tests that every default has a claim on every workload, and how a bound allows for an output that grows with n.
#include "geobound/harness/model/default_claim.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/judge/ledger.hpp"
#include "support/registered.hpp"

namespace geobound::tests {
namespace {

std::vector<std::string> workloads_swept(const Claim& claim, const Bound& bound, Tier tier) {
  std::vector<std::string> names;
  for (const Sweep& sweep : sweeps_for(registry(), claim, bound, {.tier = tier})) {
    if (sweep.variable == "n") names.push_back(sweep.workload);
  }
  return names;
}

TEST(DefaultClaim, BoundsTheSpaceAndTheTimeOfEveryDefaultOnEveryWorkload) {
  for (const Problem& problem : registry().problems()) {
    const Claim& claim = registry().claim("default-" + problem.name);
    EXPECT_EQ(claim.structure, problem.default_structure().info.name);
    std::vector<std::string> parts{"space", "build", "query"};
    if (problem.is_one_shot()) parts = {"space", "solve"};
    if (problem.name == "stab-dynamic") parts = {"space", "insert", "delete", "query"};
    for (const std::string& part : parts) {
      const auto bound = std::ranges::find(claim.bounds, part, &Bound::name);
      ASSERT_NE(bound, claim.bounds.end()) << problem.name;
      EXPECT_EQ(workloads_swept(claim, *bound, Tier::kFull).size(), problem.workloads.size()) << problem.name;
      EXPECT_EQ(workloads_swept(claim, *bound, Tier::kQuick).size(), bound->quick_workloads.size()) << problem.name;
      if (part == "query") {
        EXPECT_LT(bound->growth.power + bound->growth.slack, 1) << problem.name;
      }
    }
  }
}

TEST(DefaultClaim, RefusesAnExceptionThatIsNoWorkload) {
  const Problem& stab = registry().problem("stab");
  EXPECT_EQ(workloads_except(stab, {"long"}).size(), stab.workloads.size() - 1);
  EXPECT_THROW(workloads_except(stab, {"lnog"}), InputError);
}

/// Judges "log n + k" on made-up results in which k = √n.
Verdict verdict_with_growing_output(std::optional<Growth> per_output, double (*cost)(double log_n, double k)) {
  const Bound query{.name = "query",
                    .metric = Metric::kReportOperations,
                    .growth = kLogN,
                    .workloads = {"long"},
                    .largest_sizes = {{"long", 18}},
                    .per_output = per_output};
  const Claim claim{"c", "stab", "scan", {query}};
  Campaign campaign("made up");
  plan_claim(registry(), claim, {}, campaign);
  EXPECT_EQ(campaign.cases().back().n, 1U << 18);
  std::map<std::string, CaseResult> results;
  for (const Case& spec : campaign.cases()) {
    Measurement& report = results[spec.id()].measurements.emplace_back();
    const auto n = static_cast<double>(spec.n);
    report.phase = Phase::kReport;
    report.counted_k = std::sqrt(n);
    report.operations = cost(std::log2(n), std::sqrt(n));
  }
  return judge_claim(registry(), claim, {}, [&](const std::string& id) { return &results.at(id); })[0].verdict;
}

TEST(DefaultClaim, AllowsForTheOutputButForNoMore) {
  const auto linear = [](double log_n, double k) { return 3 * log_n + 2 * k; };
  const auto with_log = [](double log_n, double k) { return 3 * log_n + 2 * k * log_n; };
  EXPECT_EQ(verdict_with_growing_output(std::nullopt, linear), Verdict::kRefuted);
  EXPECT_EQ(verdict_with_growing_output(kConstant, linear), Verdict::kConfirmed);
  EXPECT_EQ(verdict_with_growing_output(kConstant, with_log), Verdict::kRefuted);
  EXPECT_EQ(verdict_with_growing_output(kLogN, with_log), Verdict::kConfirmed);
}

}  // namespace
}  // namespace geobound::tests
