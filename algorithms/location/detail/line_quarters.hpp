/// The ham-sandwich cut of a set of lines. The lines are halved by slope. At some x, the pivot, the shallow half and
/// the steep half have the same median height; splitting both there gives four quarters, and a point q between them.
///
/// Draw a line through q with the median slope. To the right of q, the upper steep quarter stays above that line and
/// the lower shallow quarter below it. To the left, the other two quarters do. So for any point, at least one quarter
/// passes wholly on one side of it, and the quarter's ceiling or floor with this pivot shows that.
#pragma once

#include "geobound/algorithms/location/detail/volume.hpp"

namespace geobound::detail {

/// Reorders the outlines into four runs of `quarter` outlines, by their lines on one side, and returns the pivot. The
/// last run may be shorter, but not empty. `box` must enclose them all. O(n) time, for at most 192 trials of a pivot.
double quarter_by_lines(std::span<Outline> outlines, std::size_t quarter, std::size_t side, const Box2& box,
                        OperationCounter& ops);

/// A pivot for a narrow volume: where the shallowest and the steepest line of a sample meet, as far as the sample
/// reaches.
double likely_pivot(std::span<const Outline> outlines, std::size_t side, OperationCounter& ops);

}  // namespace geobound::detail
