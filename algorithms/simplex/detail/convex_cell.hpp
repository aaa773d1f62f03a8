/// Convex polygons around points. One is its corners, counter-clockwise; it may be a segment or a point.
#pragma once

#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

using ConvexCell = std::vector<Point2>;

/// Exact, by Andrew's monotone chain.
ConvexCell planar_hull(std::vector<Point2> points, OperationCounter& ops);

/// A cell with at most `most` corners around a hull, and close to it. Its corners are rounded, so it is checked with
/// exact tests, and where rounding spoils it the hull itself is returned.
ConvexCell with_few_corners(ConvexCell hull, std::size_t most, OperationCounter& ops);

/// For a cell with an area or a length; its boundary counts.
bool encloses(std::span<const Point2> cell, const Point2& point);

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::ConvexCell, detail::encloses, detail::planar_hull, detail::with_few_corners);
