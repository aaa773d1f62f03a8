/// Tests the verdicts on growth rates and claims, with made-up measurements.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "geobound/harness/judge/ledger.hpp"

namespace geobound::tests {
namespace {

using Cost = double (*)(double n, double log_n);

std::vector<Sample> series(Cost cost, double noise = 0, std::uint64_t seed = 0, int first = 8, int last = 20) {
  std::mt19937_64 engine(seed);
  std::normal_distribution<double> normal;
  std::vector<Sample> samples;
  for (int log_n = first; log_n <= last; ++log_n) {
    const double n = std::exp2(log_n);
    samples.push_back({n, cost(n, log_n) * (1 + noise * normal(engine))});
  }
  return samples;
}

struct Example {
  const char* name;
  Cost cost;
  Growth prediction;
  Verdict verdict;
  std::optional<bool> attained{};
};

std::vector<Example> examples() {
  using enum Verdict;
  return {
      {"n, with a large constant", [](double n, double) { return 24 * n + 5000; }, kLinear, kConfirmed, true},
      {"n, approached from below", [](double n, double) { return 24 * n - 100 * std::sqrt(n); }, kLinear, kConfirmed,
       true},
      {"n log n - n", [](double n, double l) { return n * (l - 5); }, kNLogN, kConfirmed, true},
      {"n log n + n", [](double n, double l) { return n * (l + 20); }, kNLogN, kConfirmed, true},
      {"log n + c", [](double, double l) { return 2 * l + 30; }, kLogN, kConfirmed, true},
      {"log^2 n - log n", [](double, double l) { return l * l - 6 * l + 10; }, kLog2N, kConfirmed, true},
      {"sqrt n - log n", [](double n, double l) { return 5 * std::sqrt(n) - 3 * l; }, kSqrtN, kConfirmed, true},
      {"n under n log n", [](double n, double) { return 9 * n; }, kNLogN, kConfirmed, false},
      {"log n under sqrt n", [](double, double l) { return l + 9; }, kSqrtN, kConfirmed, false},
      {"n, after a fall, under n log n", [](double n, double l) { return n * (9 + 40 * std::exp2((8 - l) / 3)); },
       kNLogN, kConfirmed, false},
      {"n log n behind a larger n", [](double n, double l) { return n * (l + 30); }, kLinear, kRefuted},
      {"n log^2 n", [](double n, double l) { return n * l * l; }, kNLogN, kRefuted},
      {"log^2 n behind log n and c", [](double, double l) { return l * l + 10 * l + 300; }, kLogN, kRefuted},
      {"n^0.6", [](double n, double) { return std::pow(n, 0.6); }, kSqrtN, kRefuted},
      {"n^2", [](double n, double) { return n * n; }, kLinear, kRefuted},
      {"n^2 that shows only late", [](double n, double) { return n + n * n / 1e5; }, kLinear, kRefuted},
      {"sqrt n over log^2 n", [](double n, double) { return std::sqrt(n); }, kLog2N, kRefuted},
  };
}

TEST(Growth, SeesThroughLowerOrderTerms) {
  for (const Example& example : examples()) {
    const GrowthJudgement judgement = judge_growth(series(example.cost), example.prediction);
    EXPECT_EQ(name_of(judgement.verdict), name_of(example.verdict)) << example.name << ": " << judgement.reason;
    EXPECT_EQ(judgement.attained, example.attained) << example.name;
  }
}

TEST(Growth, DecidesUnderSlightNoiseAndRarelyErrsUnderHeavyNoise) {
  int right = 0;
  for (const Example& example : examples()) {
    int opposite = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      right += judge_growth(series(example.cost, 0.002, seed), example.prediction).verdict == example.verdict ? 1 : 0;
      const Verdict noisy = judge_growth(series(example.cost, 0.05, seed), example.prediction).verdict;
      opposite += noisy != example.verdict && noisy != Verdict::kInconclusive ? 1 : 0;
    }
    EXPECT_LE(opposite, 7) << example.name;
  }
  EXPECT_GE(right, 90 * std::ssize(examples()));
}

TEST(Growth, IsNotRefutedByALargeTermThatFades) {
  const Cost cost = [](double n, double l) { return n * (12 * l + 190) + 900 * std::sqrt(n); };
  EXPECT_NE(judge_growth(series(cost, 0, 0, 4, 14), kNLogN).verdict, Verdict::kRefuted);
  EXPECT_EQ(judge_growth(series(cost, 0, 0, 4, 24), kNLogN).verdict, Verdict::kConfirmed);
}

TEST(Growth, AnEpsilonAllowsOnlyItsSlack) {
  EXPECT_EQ(judge_growth(series([](double n, double) { return std::pow(n, 0.65); }, 0.02), kAboutSqrtN).verdict,
            Verdict::kConfirmed);
  EXPECT_EQ(judge_growth(series([](double n, double) { return std::pow(n, 0.75); }, 0.02), kAboutSqrtN).verdict,
            Verdict::kRefuted);
  EXPECT_EQ(judge_growth(series([](double n, double) { return std::pow(n, 0.7); }, 0.2), kAboutSqrtN).verdict,
            Verdict::kInconclusive);
}

TEST(Growth, NeedsEightDoublingsAndSomethingCounted) {
  const Cost linear = [](double n, double) { return n; };
  EXPECT_EQ(judge_growth(series(linear, 0, 0, 8, 15), kLinear).verdict, Verdict::kInconclusive);
  EXPECT_EQ(judge_growth(series(linear, 0, 0, 8, 16), kLinear).verdict, Verdict::kConfirmed);
  EXPECT_EQ(judge_growth(series([](double, double) { return 0.0; }), kLinear).verdict, Verdict::kInconclusive);
}

TEST(Growth, ASeriesStaysBelowAnotherOnlyIfItDoesNotGainOnIt) {
  const auto upper = series([](double, double l) { return 100 * l * l; });
  EXPECT_TRUE(stays_below(series([](double, double l) { return 50 * l; }), upper));
  EXPECT_FALSE(stays_below(series([](double, double l) { return l * l * l; }), upper));
  EXPECT_FALSE(stays_below(series([](double, double l) { return 9000 * l; }), upper));
}

/// Judges a claim on made-up results, in which the bytes grow linearly and the depth is 5. `spoil` alters the result at
/// n = 1024.
std::vector<Finding> judge_made_up(const Claim& claim, const std::function<void(Measurement&)>& spoil) {
  const Registry registry = standard_registry();
  Campaign campaign("made up");
  plan_claim(registry, claim, {}, campaign);
  std::map<std::string, CaseResult> results;
  for (const Case& spec : campaign.cases()) {
    Measurement& build = results[spec.id()].measurements.emplace_back();
    build.bytes = 8 * spec.n;
    build.shape["depth"] = 5;
    if (spec.n == 1024) spoil(build);
  }
  return judge_claim(registry, claim, {}, [&](const std::string& id) { return &results.at(id); });
}

TEST(Ledger, OneBadRunSpoilsAClaim) {
  const Claim claim{"c", "stab", "scan", {{"space", Metric::kBytes, kLinear, {"short"}}}, {{"depth", "5", [](double) {
                                                                                              return 5.0;
                                                                                            }}}};
  EXPECT_EQ(judge_made_up(claim, [](Measurement&) {})[1].verdict, Verdict::kConfirmed);
  EXPECT_EQ(judge_made_up(claim, [](Measurement& m) { m.shape["depth"] = 6; })[1].verdict, Verdict::kRefuted);
  EXPECT_EQ(judge_made_up(claim, [](Measurement& m) { m.status = Status::kWrong; })[0].verdict, Verdict::kInconclusive);
  EXPECT_EQ(judge_made_up(claim, [](Measurement& m) { m.status = Status::kTimeout; })[0].verdict, Verdict::kConfirmed);
}

TEST(Ledger, ABoundThatMustBeAttainedIsRefutedBySlowerGrowth) {
  Claim claim{"c", "stab", "scan", {{"space", Metric::kBytes, kQuadratic, {"short"}}}};
  EXPECT_EQ(judge_made_up(claim, [](Measurement&) {})[0].verdict, Verdict::kConfirmed);
  claim.bounds[0].must_be_attained = true;
  EXPECT_EQ(judge_made_up(claim, [](Measurement&) {})[0].verdict, Verdict::kRefuted);
}

}  // namespace
}  // namespace geobound::tests
