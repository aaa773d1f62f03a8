/// Cuts a simple polygon into triangles by ear clipping (Meisters 1975). An ear is a triangle of three consecutive
/// corners that can be cut off along a diagonal. The points of that diagonal, ends included, stay with the rest of the
/// polygon, so no point belongs to two triangles. Time O(m²) for m corners at worst. To save time, an ear is tested
/// only against the corners that are not convex and lie within its range of x.
#pragma once

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/convex_range.hpp"

namespace geobound::detail {

/// Calls take(triangle) for each triangle, and returns the number of operations spent. Up to a hundred corners need no
/// heap memory. Throws std::invalid_argument if there are fewer than three corners, or if no ear is found, which can
/// only happen if the polygon is not simple.
std::size_t triangulate(std::span<const Point2> corners, FunctionRef<const ConvexRange&> take);

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::triangulate);
