/// Decides whether measured costs grow no faster than a predicted n^a log^b n. The method is least-squares regression
/// on log n, with confidence intervals from Student's t distribution. docs/claims.md works through a case.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "geobound/harness/model/growth.hpp"

namespace geobound {

/// A sweep must span this many doublings, such as n = 16 to 4,096. Over fewer, a log factor is hard to tell from a
/// constant.
inline constexpr double kLeastDoublings = 8;

/// One point of a sweep: the cost that was measured at the size x, which is n, k or a setting.
struct Sample {
  double x;
  double cost;
};

/// An estimated value with its confidence interval [low, high]. The level is 95%, unless the caller chose a risk.
struct Estimate {
  double value;
  double low;
  double high;
};

enum class Verdict : std::uint8_t { kConfirmed, kInconclusive, kRefuted };  // From best to worst.

std::string name_of(Verdict verdict);

/// The verdict on one sweep, with the figures behind it.
struct GrowthJudgement {
  Verdict verdict = Verdict::kInconclusive;
  /// Whether the bound is tight: true if the prediction with one log factor fewer is refuted. Empty if that is unknown.
  std::optional<bool> attained{};
  /// The slope of log cost against log x over the larger sizes. For example, it is 0.5 for a cost of sqrt x.
  std::optional<Estimate> exponent{};
  /// The share of the cost, at the largest size, that is due to a term with one log factor more than predicted. It is
  /// near 0 or negative if the prediction holds.
  std::optional<Estimate> excess{};
  std::string reason{};
};

/// Judges "cost = O(prediction)". Requires samples in ascending order of x, about one for each doubling. The verdict is
/// inconclusive if they span fewer than eight doublings.
GrowthJudgement judge_growth(std::span<const Sample> samples, Growth prediction);

/// Whether lower / upper is below 1 at each of the larger sizes, and is falling: the 95% interval of its log-log slope
/// lies below 0. False unless the two series have the same sizes, and at least seven.
bool stays_below(std::span<const Sample> lower, std::span<const Sample> upper);

}  // namespace geobound
