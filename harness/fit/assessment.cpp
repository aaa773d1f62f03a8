#include "geobound/harness/fit/assessment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

bool decides(const BestForm& forms, std::optional<Growth> bound) {
  return bound ? forms.verdict_on(*bound) != Verdict::kInconclusive : forms.others.empty();
}

/// Tries each remedy on the fitted curve, as if it had been measured further or with less noise.
Remedy find_remedy(const Assessment& assessment) {
  const FormEvidence& best = assessment.forms->best;
  const auto would_decide = [&](std::span<const Sample> samples, double deviation) {
    if (!is_long_enough(samples) || !std::isfinite(samples.back().cost)) return false;
    const Noise noise{deviation, best.noise.correlation};
    const std::optional<BestForm> forms = find_best_form(samples, std::span(&noise, 1), assessment.bound);
    return forms && decides(*forms, assessment.bound);
  };
  std::vector<Sample> samples = assessment.points.samples();
  for (Sample& sample : samples) sample.cost = best.curve.at(sample.x);

  Remedy remedy;
  // Repeating averages out only the part of the noise by which the repetitions differ.
  const double total = best.noise.deviation;
  const double random = std::min(total, assessment.points.standard_error.value_or(total) * kNoiseStep);
  for (int factor = 2; factor <= kMostMoreRepetitions && !remedy.repetitions; factor *= 2) {
    const double left = std::max(std::sqrt(total * total - random * random * (1 - 1.0 / factor)), kLeastNoise);
    if (left < 0.9 * total && would_decide(samples, left)) remedy.repetitions = factor;
  }
  for (int more = 1; more <= kMostMoreDoublings && !remedy.doublings; ++more) {
    samples.push_back({2 * samples.back().x, best.curve.at(2 * samples.back().x)});
    if (would_decide(samples, total)) remedy.doublings = more;
  }
  return remedy;
}

/// A disturbed run at the largest size looks just like a larger form that is setting in.
bool rests_on_largest_size(std::span<const Sample> samples, std::span<const Noise> noises, Growth bound) {
  return !outgrows(find_best_form(samples.first(samples.size() - 1), noises, bound)->best.form, bound);
}

}  // namespace

Assessment assess(CostSeries series, std::optional<Growth> bound) {
  Assessment result{.series = std::move(series), .points = {}, .bound = bound};
  result.points = points_of(result.series);
  const std::vector<Sample> samples = result.points.samples();
  const std::vector<Noise> noises = noises_from(result.points.standard_error.value_or(0) / kNoiseStep);
  const bool has_epsilon = bound && bound->slack > 0;
  result.forms = find_best_form(samples, noises, has_epsilon ? std::nullopt : bound);

  Verdict verdict = Verdict::kInconclusive;
  if (has_epsilon) {
    // No form has an ε, so the ledger's limit on the exponent decides.
    const GrowthJudgement judgement = judge_growth(samples, *bound);
    verdict = judgement.verdict;
    result.reason = judgement.reason;
  } else if (!is_long_enough(samples)) {
    result.reason = fmt::format("too short: it takes {} sizes over {} doublings", kLeastSizes, kLeastDoublings);
  } else if (bound) {
    verdict = result.forms->verdict_on(*bound);
    if (verdict == Verdict::kRefuted && rests_on_largest_size(samples, noises, *bound)) {
      verdict = Verdict::kInconclusive;
      result.reason = "only the largest size breaks the bound; measure it again";
    }
  }
  if (bound) result.verdict = verdict;
  result.is_decided =
      bound ? verdict != Verdict::kInconclusive : is_long_enough(samples) && result.forms->others.empty();
  if (!result.is_decided && result.forms && !has_epsilon) result.remedy = find_remedy(result);
  return result;
}

}  // namespace geobound
