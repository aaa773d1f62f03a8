/// Regions of the plane, bounded by rings. The rings with one label form a region by the even-odd rule: a point is
/// inside if a ray from it crosses them an odd number of times, so a ring inside another is a hole. Every point on a
/// ring belongs to the region. Rings may run either way, may cross, and may have no area.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "geobound/algorithms/base/geometry/segments.hpp"

namespace geobound {

inline constexpr Id kMaxLabel = (1U << 31) - 1;

/// A closed polygonal line. Its label, at most kMaxLabel, names its region.
struct Ring {
  Id label;
  std::vector<Point2> corners;  // The last is joined to the first.
};

/// All rings with one label. There must be at least one, and each must have at least one corner.
using Region = std::span<const Ring* const>;

inline Id label_of(Region region) { return region.front()->label; }

inline std::size_t side_count(Region region) {
  std::size_t sides = 0;
  for (const Ring* ring : region) sides += ring->corners.size();
  return sides;
}

/// Calls visit(a, b) for each side.
void for_each_side(std::span<const Point2> corners, const auto& visit) {
  const Point2* previous = &corners.back();
  for (const Point2& corner : corners) visit(*std::exchange(previous, &corner), corner);
}

void for_each_side(Region region, const auto& visit) {
  for (const Ring* ring : region) for_each_side(ring->corners, visit);
}

inline Box2 bounds_of(std::span<const Point2> corners) {
  Box2 box = empty_box<2>();
  for (const Point2& corner : corners) box = enclosing(box, {corner, corner});
  return box;
}

inline Box2 bounds_of(Region region) {
  Box2 box = empty_box<2>();
  for (const Ring* ring : region) box = enclosing(box, bounds_of(ring->corners));
  return box;
}

}  // namespace geobound
