/// The one rule that judges every growth rate. docs/claims.md explains it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "geobound/harness/model/growth.hpp"

namespace geobound {

struct Sample {
  double x;
  double cost;
};

/// With its 95% confidence interval.
struct Estimate {
  double value;
  double low;
  double high;
};

enum class Verdict : std::uint8_t { kConfirmed, kInconclusive, kRefuted };  // From best to worst.

std::string name_of(Verdict verdict);

struct GrowthJudgement {
  Verdict verdict = Verdict::kInconclusive;
  std::optional<bool> attained{};      // Whether the cost also outgrows the prediction with one log factor fewer.
  std::optional<Estimate> exponent{};  // The log-log slope of the cost over the larger sizes.
  std::optional<Estimate> excess{};    // The share of the cost that a term one log factor too large explains.
  std::string reason{};
};

/// Judges "cost = O(prediction)" from samples in ascending order of x, about one for each doubling.
GrowthJudgement judge_growth(std::span<const Sample> samples, Growth prediction);

/// Whether one series lies below another of the same sizes, and does not gain on it over the larger ones.
bool stays_below(std::span<const Sample> lower, std::span<const Sample> upper);

}  // namespace geobound
