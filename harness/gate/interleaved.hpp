/// Gates wall time. Two programs take turns on each case, in fresh processes, so that both meet the same noise.
/// docs/gate.md explains the rule.
#pragma once

#include <array>
#include <functional>

#include "geobound/harness/gate/check.hpp"
#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Measures a case with the old program (side 0) or the new one (side 1).
using MeasureSide = std::function<std::vector<Measurement>(std::size_t side, const Case&)>;

/// Each case gets at most `rounds` pairs of runs, and as many again to confirm a regression.
Checks compare_interleaved(std::span<const Case> cases, const MeasureSide& measure, std::size_t rounds,
                           const Thresholds& thresholds);

}  // namespace geobound
