/// Tests the statistics of the regression gate, against known values and on simulated timings.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/gate/interleaved.hpp"
#include "geobound/harness/gate/significance.hpp"

namespace geobound::tests {
namespace {

TEST(Significance, TheSignedRankTestAgreesWithTryingAllSigns) {
  // Wilcoxon's signed-rank test, with ranks capped at 4. The ranks add up to 26, and those of the positive differences
  // to 21. The exact p-value is the share of all 256 choices of signs that reach 21 or more.
  const std::vector<double> differences{0.3, -0.1, 0.8, 0.5, -0.6, 0.2, 0.9, 0.4};
  double as_large = 0;
  for (unsigned signs = 0; signs < 256; ++signs) {
    unsigned sum = 0;
    for (unsigned rank = 1; rank <= 8; ++rank) sum += (signs >> (rank - 1) & 1) * std::min(rank, 4U);
    as_large += sum >= 21 ? 1 : 0;
  }
  EXPECT_DOUBLE_EQ(chance_of_rise(differences), as_large / 256);
  EXPECT_EQ(chance_of_rise(std::vector{0.0, 0.0}), 1);
}

TEST(Significance, WelchAndHolmGiveTheTabulatedValues) {
  // Student's t with 10 degrees of freedom exceeds 2.228 with probability 0.025.
  EXPECT_NEAR(chance_of_rise({10, 1, 6}, {10 + 2.228 / std::sqrt(3), 1, 6}), 0.025, 1e-4);
  EXPECT_EQ(chance_of_rise({10, 0, 1}, {99, 0, 1}), 1);
  EXPECT_THAT(significant_among(std::vector{0.04, 0.01, 0.03, 0.016}, 0.05),
              testing::ElementsAre(false, true, false, true));
  EXPECT_EQ(typical_value(std::vector{1.0, 2.0, 3.0, 4.0, 1000.0}), 3);
}

/// Runs the timing gate on twenty simulated cases, and returns those that it blames. The simulated machine drifts in
/// speed and adds 5% of log-normal noise, and one run in twenty takes twice as long.
std::vector<std::string> blamed(unsigned seed, const std::function<double(const Case&, std::size_t call)>& slow_down,
                                std::size_t rounds = 32) {
  std::vector<Case> cases(20);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    cases[i].n = i;
    cases[i].phases = {Phase::kBuild};
  }
  std::mt19937 random(seed);
  double drift = 1;
  std::map<std::size_t, std::size_t> calls;
  const auto measure = [&](std::size_t side, const Case& spec) {
    drift *= std::lognormal_distribution(0.0, 0.02)(random);
    Measurement measurement;
    measurement.seconds_min = drift * std::lognormal_distribution(0.0, 0.05)(random) * (random() % 20 == 0 ? 2 : 1) *
                              (side == 1 ? slow_down(spec, calls[spec.n]++) : 1);
    return std::vector{measurement};
  };
  std::vector<std::string> subjects;
  for (const Check& check : compare_interleaved(cases, measure, rounds, {})) {
    if (check.change == Change::kRegressed) subjects.push_back(check.subject);
  }
  return subjects;
}

TEST(Interleaved, BlamesTheSlowCaseAndNoOther) {
  int caught = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    const auto subjects = blamed(seed, [](const Case& spec, std::size_t /*call*/) { return spec.n == 7 ? 1.15 : 1; });
    EXPECT_THAT(subjects, testing::Each(testing::HasSubstr("/n:7/")));
    caught += subjects.empty() ? 0 : 1;
  }
  EXPECT_GE(caught, 18);
}

TEST(Interleaved, NeedsTheLeastEffectAndASecondRun) {
  EXPECT_THAT(blamed(1, [](const Case& /*spec*/, std::size_t /*call*/) { return 1.02; }), testing::IsEmpty());
  EXPECT_THAT(blamed(1, [](const Case& /*spec*/, std::size_t call) { return call < 32 ? 2 : 1; }), testing::IsEmpty());
  EXPECT_THROW(blamed(1, [](const Case& /*spec*/, std::size_t /*call*/) { return 2; }, 8), InputError);
}

}  // namespace
}  // namespace geobound::tests
