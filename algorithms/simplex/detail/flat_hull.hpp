/// Recognises points that lie on one line. Their convex hull is a segment, so two tests place them all.
#pragma once

#include <optional>

#include "geobound/algorithms/base/geometry/predicates.hpp"

namespace geobound::detail {

/// Returns the hull of the points if they are collinear, and otherwise nothing. This is cheap, since most sets are
/// ruled out at their third point.
std::optional<Segment> flat_hull_of(const auto& elements, const auto& point_of) {
  Segment hull{point_of(elements[0]), point_of(elements[0])};
  for (const auto& element : elements) {
    const Point2& point = point_of(element);
    if (point == hull.from || point == hull.to) continue;
    if (orientation(hull.from, hull.to, point) != 0) return std::nullopt;
    hull = {std::min(hull.from, point), std::max(hull.to, point)};
  }
  return hull;
}

}  // namespace geobound::detail
