/// Convex polygons around sets of points. A polygon is stored as its corners, counter-clockwise. With two corners it is
/// a segment, and with one it is a point.
#pragma once

#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

using ConvexCell = std::vector<Point2>;

/// Returns the exact convex hull, by Andrew's monotone chain.
ConvexCell planar_hull(std::vector<Point2> points, OperationCounter& ops);

/// Returns a polygon with at most `most` corners that fits closely around the hull. Its corners are rounded, so exact
/// tests check that it contains the hull. If that cannot be achieved, the hull itself is returned.
ConvexCell with_few_corners(ConvexCell hull, std::size_t most, OperationCounter& ops);

/// Whether the point is inside the cell or on its boundary. The cell must have at least two corners.
bool encloses(std::span<const Point2> cell, const Point2& point);

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::ConvexCell, detail::encloses, detail::planar_hull, detail::with_few_corners);
