/// A rough ham-sandwich cut: a line that nearly halves two sets of points at once. It is found by a binary search over
/// the slopes of random pairs, with exact tests only, so points on or near one line cannot mislead it.
#pragma once

#include <optional>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/query/seed.hpp"

namespace geobound::detail {

/// The horizontal line through a point, as a segment that starts there.
inline Segment level_cut(const Point2& point) { return {point, {point[0] == 0 ? 1.0 : 0.0, point[1]}}; }

/// Takes two sets of s >= 4 points, of which `left` has the smaller x, and reorders them. Returns a line that is not
/// vertical and has at least max(s/2 - √s, s/4) points of each set on or above it, and as many on or below it. The line
/// is horizontal if possible, and its `from` is one of the points. Expected time O(s log s).
///
/// It returns nothing if it is unlucky, and may do so always if over half of each set lie on one vertical line.
std::optional<Segment> rough_cut(std::span<Point2> left, std::span<Point2> right, Seed seed, OperationCounter& ops);

}  // namespace geobound::detail
