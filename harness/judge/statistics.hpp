/// What a sample of seeds says about an expectation or a probability.
#pragma once

#include <span>

#include "geobound/harness/judge/growth_rule.hpp"

namespace geobound {

double mean_of(std::span<const double> values);

/// Student's interval, two-sided; `risk` is the chance that it misses. A single value has an unbounded one.
Estimate estimate_mean(std::span<const double> values, double risk);

/// The probability below which so many hits have a chance of less than `risk` (Clopper and Pearson).
double least_probability(std::size_t hits, std::size_t trials, double risk);

}  // namespace geobound
