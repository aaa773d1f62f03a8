/// Measures a method for a one-shot problem: one that has no queries, such as the convex hull.
#pragma once

#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Counts the operations and bytes of one run. It uses one thread, so that the peak memory is the same every time.
Measurement count_solve(const Structure& structure, const Dataset& dataset, const Case& spec, Phase phase);

/// Counts as count_solve() does, then times repeated runs, and checks the answer of the last.
Measurement measure_solve(const Structure& structure, const Dataset& dataset, const Case& spec, Phase phase,
                          const Limits& limits, Workers& workers);

}  // namespace geobound
