/// The convex hull in the plane, by Andrew's monotone chain (1979). Exact, and O(n) after sorting.
#pragma once

#include <algorithm>

#include "geobound/algorithms/base/geometry/predicates.hpp"

namespace geobound {

/// Returns the elements that are corners of the hull, counter-clockwise. It needs two or more elements, whose points
/// point_of(element) are distinct and in lexicographic order. The first pass builds the lower hull, the second the
/// upper.
template <class Array>
Array convex_ring(Array sorted, const auto& point_of) {
  Array ring;
  const auto turns_left = [&](const Point2& next) {
    return orientation(point_of(ring[ring.size() - 2]), point_of(ring.back()), next) > 0;
  };
  for (int half = 0; half < 2; ++half, std::ranges::reverse(sorted)) {
    const std::size_t least = ring.size() + 2;
    for (const auto& next : sorted) {
      while (ring.size() >= least && !turns_left(point_of(next))) ring.pop_back();
      ring.push_back(next);
    }
    ring.pop_back();
  }
  return ring;
}

}  // namespace geobound
