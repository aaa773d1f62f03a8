/// Confidence intervals for an expectation and for a probability, from a sample of independent runs.
#pragma once

#include <span>

#include "geobound/harness/judge/growth_rule.hpp"

namespace geobound {

double mean_of(std::span<const double> values);

/// The mean, with its two-sided confidence interval from Student's t distribution. `risk` is the chance that the
/// interval misses the true mean: 0.05 gives a 95% interval. A single value gives an unbounded interval.
Estimate estimate_mean(std::span<const double> values, double risk);

/// The one-sided Clopper-Pearson lower bound on the probability of an event that happened `hits` times in `trials`.
/// With any smaller probability, so many hits would have a chance of less than `risk`. For example, 8 hits in 8 trials
/// at a risk of 0.05 give 0.69, because 0.69^8 is about 0.05.
double least_probability(std::size_t hits, std::size_t trials, double risk);

}  // namespace geobound
