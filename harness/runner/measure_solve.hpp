/// Measures a method for a one-shot problem.
#pragma once

#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Counts the operations and bytes of one run, on one thread, so that its peak of memory is repeatable.
Measurement count_solve(const Structure& structure, const Dataset& dataset, const Case& spec, Phase phase);

/// Also times it, and checks the last answer.
Measurement measure_solve(const Structure& structure, const Dataset& dataset, const Case& spec, Phase phase,
                          const Limits& limits, Workers& workers);

}  // namespace geobound
