/// Regions of the plane. The rings with one label form a region by the even-odd rule, and every point on one of them
/// belongs to it. Rings may run either way, cross, and have no area.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "geobound/algorithms/base/geometry/segments.hpp"

namespace geobound {

inline constexpr Id kMaxLabel = (1U << 31) - 1;

struct Ring {
  Id label;
  std::vector<Point2> corners;  // The last is joined to the first.
};

/// All rings with one label. Neither it nor any of them is empty.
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
