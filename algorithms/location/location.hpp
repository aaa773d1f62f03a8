/// The answer of a slab decomposition or a trapezoidal map: the edges below and above a point.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

inline constexpr Id kNoId = ~Id{0};

/// Where a point lies. One on an edge counts as just above it, and one on a vertex as just right of it and above
/// all edges that start there.
struct Location {
  Id below = kNoId;      // The nearest edge below,
  Id above = kNoId;      // and above.
  Id vertex = kNoId;     // The vertex that the point equals.
  bool on_edge = false;  // Whether it lies on `below`.
};

}  // namespace geobound
