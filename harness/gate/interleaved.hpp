/// Compares the wall times of two programs. They take turns on each case, in fresh processes, so that a busy spell of
/// the machine slows both alike. The pairs of times go to Wilcoxon's signed-rank test, with Holm's correction for the
/// number of times that are tested. docs/gate.md works through a case.
#pragma once

#include <array>
#include <functional>

#include "geobound/harness/gate/check.hpp"
#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Measures a case with the old program (side 0) or the new one (side 1).
using MeasureSide = std::function<std::vector<Measurement>(std::size_t side, const Case&)>;

/// Gives a check for each phase of each case. A case gets at most `rounds` pairs of runs. A time that is significantly
/// slower, by thresholds.time or more, gets as many fresh pairs again, and regresses only if they show that too. Throws
/// InputError if `rounds` is too small for any result to be significant, or if the old program runs no case.
Checks compare_interleaved(std::span<const Case> cases, const MeasureSide& measure, std::size_t rounds,
                           const Thresholds& thresholds);

}  // namespace geobound
