/// The most cells that any one line crosses, exactly. A line crosses a polygon if it meets its interior, and a segment
/// if it meets its interior without containing it. Such a line can be moved until it almost touches a corner, so it is
/// enough to turn one about each corner. O(v² log v) for v corners, in parallel.
#pragma once

#include "geobound/algorithms/simplex/detail/convex_cell.hpp"

namespace geobound {

std::size_t crossing_number(std::span<const std::span<const Point2>> cells);

}  // namespace geobound
