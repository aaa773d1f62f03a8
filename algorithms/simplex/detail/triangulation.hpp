/// Cuts a simple polygon into triangles that share no point, by clipping ears (Meisters 1975). An ear leaves its
/// diagonal, ends included, to the rest of the polygon. O(m²) for m corners at worst; an ear is held only against the
/// corners that are not convex and lie within its range of x.
#pragma once

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/convex_range.hpp"

namespace geobound::detail {

/// Returns the operations spent. It allocates only for more than a hundred corners. Throws std::invalid_argument if it
/// finds no ear, which only a polygon that is not simple can cause.
std::size_t triangulate(std::span<const Point2> corners, FunctionRef<const ConvexRange&> take);

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::triangulate);
