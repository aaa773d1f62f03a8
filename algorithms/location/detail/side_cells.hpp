/// The SIMD kernel of a SideGrid's construction: it finds the cells of many sides.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"

namespace geobound::detail {

/// Sets cells[i] to the cell of the side from path[i] to path[i + 1]. The axes are the x of its left and right end, and
/// then the y of both. The slabs on these axes are the digits of the cell's number, and `counts` gives their bases.
void find_side_cells(std::span<const Point2> path, const std::array<Quantiser, 4>& slab_of,
                     const std::array<Id, 4>& counts, Id* cells);

}  // namespace geobound::detail
