#include "geobound/harness/fit/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geobound/generators/random.hpp"

namespace geobound {
namespace {

/// With fewer sizes, there are too few to tell how large the noise is.
constexpr std::size_t kLeastSizes = 5;

double doublings_of(std::span<const Sample> samples) {
  return samples.empty() ? 0 : std::round(std::log2(samples.back().x / samples.front().x));
}

bool is_long_enough(std::span<const Sample> samples) {
  return samples.size() >= kLeastSizes && doublings_of(samples) >= kLeastDoublings;
}

bool is_settled(const BestForm& forms) { return forms.fits_well() && forms.others.empty(); }

/// A disturbed run at the largest size looks just like a larger form that is setting in. So a refutation must stand
/// without that size.
Verdict careful_verdict(const BestForm& forms, std::span<const Sample> samples, double least_noise, Growth bound) {
  const Verdict verdict = forms.verdict_on(bound);
  if (verdict != Verdict::kRefuted) return verdict;
  const std::optional<BestForm> shorter = find_best_form(samples.first(samples.size() - 1), least_noise, bound);
  return shorter && shorter->verdict_on(bound) == Verdict::kRefuted ? Verdict::kRefuted : Verdict::kInconclusive;
}

/// Tries remedies out on made-up measurements: the fitted curve, with noise like the real one.
class RemedyTrials {
 public:
  explicit RemedyTrials(const Assessment& assessment)
      : best_(&assessment.forms->best), samples_(assessment.points.samples()), bound_(assessment.bound) {
    // Repeating averages out only the part of the noise by which the repetitions differ.
    random_noise_ = std::min(best_->noise, assessment.points.standard_error.value_or(best_->noise) * kNoiseStep);
    if (assessment.series.is_counted) random_noise_ = 0;
  }

  Remedy least_remedy() {
    Remedy remedy;
    for (const int more : {1, 2, 3, 4, 6, 8, 12, kMostMoreDoublings}) {
      if (!remedy.doublings && mostly_decides([&] { return with_doublings(more); })) remedy.doublings = more;
    }
    for (int factor = 2; factor <= kMostMoreRepetitions && !remedy.repetitions; factor *= 2) {
      const double noise = std::sqrt(std::pow(best_->noise, 2) - std::pow(random_noise_, 2) * (1 - 1.0 / factor));
      const bool is_less = std::max(noise, kLeastNoise) < 0.9 * best_->noise;
      if (is_less && mostly_decides([&] { return with_noise(noise); })) remedy.repetitions = factor;
    }
    return remedy;
  }

 private:
  /// The real costs do not follow the fitted curve exactly, so the trials get a margin of more noise. bell() has the
  /// standard deviation 1 / sqrt 12.
  Sample made_up(double x, double noise) {
    constexpr double kMargin = 1.3;
    return {x, best_->curve.at(x) * std::exp(kMargin * noise * std::sqrt(12) * random_.bell())};
  }

  std::vector<Sample> with_doublings(int more) {
    std::vector<Sample> samples = samples_;
    for (int i = 0; i < more; ++i) samples.push_back(made_up(2 * samples.back().x, best_->noise));
    return samples;
  }

  std::vector<Sample> with_noise(double noise) {
    std::vector<Sample> samples = samples_;
    for (Sample& sample : samples) sample = made_up(sample.x, noise);
    return samples;
  }

  /// Whether three trials in a row decide.
  bool mostly_decides(const auto& measure) const {
    for (int trial = 0; trial < 3; ++trial) {
      const std::vector<Sample> samples = measure();
      if (!is_long_enough(samples)) return false;
      const std::optional<BestForm> forms = find_best_form(samples, kLeastNoise, bound_);
      if (!forms) return false;
      if (bound_ ? careful_verdict(*forms, samples, kLeastNoise, *bound_) == Verdict::kInconclusive
                 : !is_settled(*forms))
        return false;
    }
    return true;
  }

  const FormEvidence* best_;
  std::vector<Sample> samples_;
  std::optional<Growth> bound_;
  double random_noise_;
  Random random_{1, Stream::kObjects};
};

}  // namespace

Assessment assess(CostSeries series, std::optional<Growth> bound) {
  Assessment result{.series = std::move(series), .points = {}, .bound = bound};
  result.points = points_of(result.series);
  const std::vector<Sample> samples = result.points.samples();
  const double least_noise = result.points.standard_error.value_or(0) / kNoiseStep;
  const bool has_epsilon = bound && bound->slack > 0;
  result.forms = find_best_form(samples, least_noise, has_epsilon ? std::nullopt : bound);

  Verdict verdict = Verdict::kInconclusive;
  if (has_epsilon) {
    // No form has an ε, so the ledger's limit on the exponent decides.
    const GrowthJudgement judgement = judge_growth(samples, *bound);
    verdict = judgement.verdict;
    result.reason = judgement.reason;
  } else if (!is_long_enough(samples) || !result.forms) {
    result.reason = fmt::format("too short: it takes {} sizes over {} doublings", kLeastSizes, kLeastDoublings);
  } else if (bound) {
    verdict = careful_verdict(*result.forms, samples, least_noise, *bound);
    if (verdict != result.forms->verdict_on(*bound))
      result.reason = "a refutation would rest on the largest size alone";
  }
  if (bound) result.verdict = verdict;
  result.is_decided = bound ? verdict != Verdict::kInconclusive : result.reason.empty() && is_settled(*result.forms);
  if (!result.is_decided && result.forms && !has_epsilon) result.remedy = RemedyTrials(result).least_remedy();
  return result;
}

}  // namespace geobound
