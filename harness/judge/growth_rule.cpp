#include "geobound/harness/judge/growth_rule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <valarray>
#include <vector>

namespace geobound {
namespace {

using Series = std::valarray<double>;

/// A bound is refuted if a term with one log factor too many makes up more than this share of the cost at the largest
/// size. For example, against the prediction n, a cost of n (60 + 4 log n) has the excess 80 / 140 = 57% at n = 2^20.
constexpr double kLargestExcess = 0.25;
/// If cost / prediction grows faster than x^0.25, or shrinks faster than x^-0.25, the exponent itself is off, and no
/// fit of log factors is needed. For comparison, one log factor adds about 0.09 to the exponent near x = 2^16.
constexpr double kLargestDrift = 0.25;

/// Whether a fit includes a fading term: one that is smaller than the prediction by a factor of sqrt x, such as the
/// sqrt n in n - 3 sqrt n.
enum class Fading : std::uint8_t { kIgnored, kFitted };

/// Fits a polynomial in t to y by ordinary least squares, and returns the coefficient of t^degree with its 95%
/// confidence interval (Student's t). Terms of lower degree have coefficients of their own, so they do not disturb this
/// one, however large they are. The fit also has a term that alternates +1, -1, +1, ..., because the cost of a tree
/// that splits on two axes in turn zigzags from one doubling to the next.
Estimate leading_coefficient(const Series& t, Series y, int degree, Fading fading = Fading::kIgnored) {
  std::vector<Series> basis;
  double coefficient = 0;
  // Gram-Schmidt: makes the term orthogonal to the earlier ones, and subtracts its part from y. After the last term,
  // `coefficient` is that term's coefficient in the whole fit, and y holds the residuals.
  const auto project_out = [&](Series term) {
    for (const Series& lower : basis) term -= lower * ((term * lower).sum() / (lower * lower).sum());
    coefficient = (y * term).sum() / (term * term).sum();
    y -= coefficient * term;
    basis.push_back(term);
  };
  Series alternating(1.0, t.size());
  for (std::size_t i = 1; i < t.size(); i += 2) alternating[i] = -1;
  project_out(alternating);
  if (fading == Fading::kFitted) project_out(std::pow(2.0, -t / 2.0));
  const Series centred = t - t.sum() / static_cast<double>(t.size());
  for (int d = 0; d <= degree; ++d) project_out(std::pow(centred, static_cast<double>(d)));

  const auto freedom = static_cast<double>(t.size() - basis.size());
  const double error = std::sqrt((y * y).sum() / freedom / (basis.back() * basis.back()).sum());
  const double margin = error * boost::math::quantile(boost::math::students_t(freedom), 0.975);
  return {coefficient, coefficient - margin, coefficient + margin};
}

Series series(std::span<const Sample> samples, const auto& value_of) {
  Series values(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) values[i] = value_of(samples[i]);
  return values;
}

/// log2 x for each sample.
Series doublings(std::span<const Sample> samples) {
  return series(samples, [](const Sample& sample) { return std::log2(sample.x); });
}

/// The larger half of the samples: of the 17 sizes from 2^4 to 2^20, the nine from 2^12 on. It takes more if a fit of
/// this degree, which has degree + 2 coefficients, would be left with fewer than three degrees of freedom.
std::span<const Sample> larger_sizes(std::span<const Sample> samples, int degree) {
  return samples.last(std::clamp<std::size_t>(degree + 5, samples.size() / 2 + 1, samples.size()));
}

/// The exponent e for which cost / divisor is closest to c x^e: the least-squares slope on log-log axes.
Estimate log_log_slope(std::span<const Sample> samples, Growth divisor) {
  const auto log_ratio = [&](const Sample& sample) { return std::log2(sample.cost / divisor.at(sample.x)); };
  return leading_coefficient(doublings(samples), series(samples, log_ratio), 1);
}

/// If the prediction x^a log^b x holds, cost / x^a is a polynomial in log x of degree b. This fits one of degree b + 1,
/// and returns the share of the cost at the largest size that the extra term makes up.
///
/// b can be -1: to show that √n is attained, we try to refute √n / log n. No polynomial has degree -1, so the cost is
/// then divided by the whole prediction, and a straight line is fitted.
Estimate excess_share(std::span<const Sample> samples, Growth prediction, Fading fading = Fading::kIgnored) {
  const Growth divisor{prediction.power, std::min(prediction.logs, 0)};
  const int degree = prediction.logs - divisor.logs + 1;
  const Series y = series(samples, [&](const Sample& sample) { return sample.cost / divisor.at(sample.x); });
  const Estimate fit = leading_coefficient(doublings(samples), y, degree, fading);
  const double scale = std::pow(std::log2(samples.back().x), degree) / y[y.size() - 1];
  return {fit.value * scale, fit.low * scale, fit.high * scale};
}

/// The verdict is inconclusive unless the whole confidence interval lies on one side of the threshold.
Verdict verdict_on(const Estimate& excess) {
  if (excess.low > kLargestExcess) return Verdict::kRefuted;
  return excess.high < kLargestExcess ? Verdict::kConfirmed : Verdict::kInconclusive;
}

/// The power e for which cost / prediction is closest to c log^e x.
Estimate log_power(std::span<const Sample> samples, Growth prediction) {
  const auto log_ratio = [&](const Sample& sample) { return std::log(sample.cost / prediction.at(sample.x)); };
  return leading_coefficient(std::log(doublings(samples)), series(samples, log_ratio), 1);
}

/// The lowest log_power that a cost with too large an excess can have. Against x^a log^b x, the excess term pulls the
/// power towards 1, and no other term pulls it below -b. So an excess of 25% keeps it above 0.25 - 0.75 b.
double lowest_power_with_excess(Growth prediction) {
  return kLargestExcess - (1 - kLargestExcess) * std::max(prediction.logs, 0);
}

/// Tests the exponent first, and the log factors only if the exponent is about right.
GrowthJudgement judge_upper_bound(std::span<const Sample> samples, Growth prediction) {
  GrowthJudgement result;
  const Estimate drift = log_log_slope(larger_sizes(samples, 1), prediction);
  if (drift.low > kLargestDrift || drift.high < -kLargestDrift) {
    result.verdict = drift.value > 0 ? Verdict::kRefuted : Verdict::kConfirmed;
    result.reason = fmt::format("cost / prediction goes as the size to the power {:.2f}", drift.value);
    return result;
  }
  // The larger sizes decide if they can. If they cannot, the fit is repeated without the smallest sixth of the sizes,
  // and then with all sizes. More sizes give a narrower interval, but the small ones can bias it. So a longer fit may
  // confirm but never refute, and only if its estimate is not below the interval from the larger sizes.
  const Estimate large = excess_share(larger_sizes(samples, std::max(prediction.logs, 0) + 1), prediction);
  Estimate excess = large;
  for (const std::size_t skipped : {samples.size() / 6, std::size_t{0}}) {
    const Estimate longer = excess_share(samples.subspan(skipped), prediction);
    const bool confirms = verdict_on(longer) == Verdict::kConfirmed && longer.value >= large.low;
    if (verdict_on(excess) == Verdict::kInconclusive && confirms) excess = longer;
  }
  result.verdict = verdict_on(excess);
  result.excess = excess;
  // A cost far below its bound need not be a polynomial in log x at all. If it falls and then levels off, the fit takes
  // that bend for an extra log factor. So the bound also holds if cost / prediction falls too fast to contain one.
  if (const Estimate power = log_power(larger_sizes(samples, 1), prediction);
      result.verdict != Verdict::kConfirmed && power.high < lowest_power_with_excess(prediction)) {
    result = {.verdict = Verdict::kConfirmed};
    result.reason = fmt::format("cost / prediction goes as the log of the size to the power {:.1f}", power.value);
    return result;
  }
  // A cost such as n - 3 sqrt n is O(n), yet cost / n keeps rising for a long time, as it would with a log factor. So a
  // refutation stands only if a fit over all sizes that includes such a fading term refutes the bound too.
  if (result.verdict == Verdict::kRefuted &&
      verdict_on(excess_share(samples, prediction, Fading::kFitted)) != Verdict::kRefuted) {
    result.verdict = Verdict::kInconclusive;
    result.reason = "the sizes are too small to tell a larger term from a smaller one that is still fading";
    return result;
  }
  const auto percent = [](double share) { return std::round(100 * share) + 0.0; };  // The sum turns -0 into 0.
  result.reason = fmt::format("a term one log factor larger explains {:.0f}% of the cost ({:.0f}% to {:.0f}%)",
                              percent(excess.value), percent(excess.low), percent(excess.high));
  return result;
}

/// For a rate with an ε: confirms it if the exponent's whole interval is at most `most`, and refutes it if it is above.
GrowthJudgement judge_exponent(const Estimate& exponent, double most) {
  GrowthJudgement result{.exponent = exponent};
  if (exponent.high <= most) result.verdict = Verdict::kConfirmed;
  if (exponent.low > most) result.verdict = Verdict::kRefuted;
  result.reason = fmt::format("the exponent is {:.2f} ({:.2f} to {:.2f}), against at most {:.2g}", exponent.value,
                              exponent.low, exponent.high, most);
  return result;
}

}  // namespace

std::string name_of(Verdict verdict) {
  return std::array{"confirmed", "inconclusive", "refuted"}.at(static_cast<std::size_t>(verdict));
}

GrowthJudgement judge_growth(std::span<const Sample> samples, Growth prediction) {
  GrowthJudgement undecided;
  if (std::ranges::any_of(samples, [](const Sample& sample) { return sample.x <= 1 || sample.cost <= 0; })) {
    undecided.reason = "a size is not above 1, or nothing was counted";
    return undecided;
  }
  const double reach = samples.empty() ? 0 : std::round(std::log2(samples.back().x / samples.front().x));
  if (reach < kLeastDoublings || std::ssize(samples) < std::max(prediction.logs + 6, 7)) {
    undecided.reason = fmt::format("{} sizes over {} doublings cannot decide; {} doublings are needed", samples.size(),
                                   reach, kLeastDoublings);
    if (samples.size() >= 5) undecided.exponent = log_log_slope(larger_sizes(samples, 1), {0, 0});
    return undecided;
  }
  if (prediction.slack > 0) {
    return judge_exponent(log_log_slope(larger_sizes(samples, 1), {0, 0}), prediction.power + prediction.slack);
  }
  GrowthJudgement result = judge_upper_bound(samples, prediction);
  result.exponent = log_log_slope(larger_sizes(samples, 1), {0, 0});
  // The bound with one log factor fewer is judged too. If that holds, so does the weaker one that was claimed. If it is
  // refuted while the claimed bound holds, the claimed bound is attained.
  const Growth tighter_bound{prediction.power, prediction.logs - 1};
  const Verdict tighter = judge_upper_bound(samples, tighter_bound).verdict;
  if (result.verdict == Verdict::kInconclusive && tighter == Verdict::kConfirmed) {
    result.verdict = Verdict::kConfirmed;
    result.reason = "the cost even meets the bound with one log factor fewer";
  }
  if (result.verdict == Verdict::kConfirmed && tighter != Verdict::kInconclusive) {
    result.attained = tighter == Verdict::kRefuted;
  }
  return result;
}

bool stays_below(std::span<const Sample> lower, std::span<const Sample> upper) {
  if (lower.size() < 7 || !std::ranges::equal(lower, upper, {}, &Sample::x, &Sample::x)) return false;
  std::vector<Sample> ratios(lower.begin(), lower.end());
  for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i].cost /= upper[i].cost;
  const std::span<const Sample> large = larger_sizes(ratios, 1);
  return std::ranges::all_of(large, [](const Sample& ratio) { return ratio.cost < 1; }) &&
         log_log_slope(large, {0, 0}).high < 0;
}

}  // namespace geobound
