/// Tests the verdicts on limits, expectations and tail bounds, with samples of known distribution.
#include "geobound/harness/judge/inequalities.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "geobound/harness/judge/statistics.hpp"

namespace geobound::tests {
namespace {

/// The verdict of `check` on 300 samples from an exponential distribution with this mean.
template <class Part>
Verdict verdict_on_exponential(double mean, std::uint64_t seed, const Part& part, const auto& check) {
  std::mt19937_64 engine(seed);
  Measurement build;
  for (int i = 0; i < 300; ++i) build.samples["v"].push_back(std::exponential_distribution<>(1 / mean)(engine));
  SweepFinding finding{};
  check(std::array{Observation{100, 100, &build}}, part, finding);
  return finding.judgement.verdict;
}

TEST(Inequalities, AnExpectationIsRefutedOnlyIfItsWholeIntervalIsAbove) {
  const Limit limit{"v", "1", [](double) { return 1.0; }, true};
  int false_alarms = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    false_alarms += verdict_on_exponential(1, seed, limit, check_limit) == Verdict::kRefuted ? 1 : 0;
    EXPECT_EQ(verdict_on_exponential(1.5, seed, limit, check_limit), Verdict::kRefuted);
  }
  EXPECT_LE(false_alarms, 3);
}

TEST(Inequalities, ALimitHoldsForEverySeed) {
  EXPECT_EQ(verdict_on_exponential(1, 1, Limit{"v", "2", [](double) { return 2.0; }}, check_limit), Verdict::kRefuted);
  EXPECT_EQ(verdict_on_exponential(1, 1, Limit{"other", "2", [](double) { return 2.0; }}, check_limit),
            Verdict::kInconclusive);
}

TEST(Inequalities, AnExactTailBoundStandsAndAHeavierTailRefutesIt) {
  const Tail tail{"v", "", {}, [](double) { return 1.0; }, [](double, double lambda) { return std::exp(-lambda); }};
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    EXPECT_EQ(verdict_on_exponential(1, seed, tail, check_tail), Verdict::kConfirmed);
    EXPECT_EQ(verdict_on_exponential(1.6, seed, tail, check_tail), Verdict::kRefuted);
  }
}

TEST(Statistics, IntervalsMatchTheirClosedForms) {
  EXPECT_NEAR(least_probability(10, 10, 0.05), std::pow(0.05, 0.1), 1e-12);
  EXPECT_NEAR(least_probability(1, 10, 0.05), 1 - std::pow(0.95, 0.1), 1e-12);
  // The mean is 2, its standard error is 1, and the upper quartile of Student's t with one degree of freedom is 1.
  EXPECT_NEAR(estimate_mean(std::array{1.0, 3.0}, 0.5).high, 3, 1e-9);
}

}  // namespace
}  // namespace geobound::tests
