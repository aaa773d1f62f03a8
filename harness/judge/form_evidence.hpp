/// How well one form n^a log^b n explains a series of costs.
///
/// The model is a constant times the form, plus smaller terms of either sign, plus noise in proportion to the cost. The
/// best fit alone would always favour the larger of two forms, since it has the smaller one among its terms. So the
/// likelihood is averaged over all plausible coefficients instead. That average is the *evidence* of Bayesian linear
/// regression (the marginal likelihood), and a term that the data do not need lowers it.
#pragma once

#include <numbers>
#include <vector>

#include "geobound/harness/judge/growth_rule.hpp"

namespace geobound {

/// No cost is taken to follow a formula more closely than this. Even exact counts have rounding and uneven trees.
inline constexpr double kLeastNoise = 0.001;
/// The levels of noise that are tried lie this factor apart.
inline constexpr double kNoiseStep = std::numbers::sqrt2;

/// A sum of forms with coefficients, such as 3 n log n - 5 n + 40. The largest form is the last.
struct Curve {
  struct Term {
    Growth form;
    double coefficient;
  };
  std::vector<Term> terms;

  [[nodiscard]] double at(double x) const;
};

struct FormEvidence {
  Growth form;
  double log_evidence;  // Only differences between forms mean anything: log 100 is odds of 100 to 1.
  double noise;         // The likeliest standard deviation, as a share of the cost,
  Curve curve;          // and the fit under it.
};

/// Tries each level of noise from `least_noise` up, both independent and in slow waves, as caches cause them.
///
/// Requires: at least three samples in ascending order of x, with x > 1 and cost > 0.
FormEvidence evidence_for(Growth form, std::span<const Sample> samples, double least_noise);

}  // namespace geobound
