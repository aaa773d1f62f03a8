/// The crossing number of a set of convex cells: the most cells that any one line crosses. A line crosses a polygon if
/// it meets the polygon's interior. It crosses a segment if it meets the segment's interior without containing it.
///
/// Any line can be moved until it almost touches a corner, and still cross the same cells. So it is enough to rotate a
/// line about each corner in turn.
#pragma once

#include "geobound/algorithms/simplex/detail/convex_cell.hpp"

namespace geobound {

/// Returns the exact crossing number. Each cell is given by its corners, counter-clockwise, and may be a segment or a
/// point. Time O(v² log v) for v corners in all, in parallel.
std::size_t crossing_number(std::span<const std::span<const Point2>> cells);

}  // namespace geobound
