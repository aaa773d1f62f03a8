/// The answer of a slab decomposition or a trapezoidal map: the edges below and above a point.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// Stands for a missing edge, vertex or trapezoid. It is larger than every real id.
inline constexpr Id kNoId = ~Id{0};

/// Where a point lies among the edges. A point on an edge counts as just above that edge. A point on a vertex counts as
/// just right of that vertex, and above all edges that start there.
struct Location {
  Id below = kNoId;      // The nearest edge straight below the point, or kNoId if there is none.
  Id above = kNoId;      // The nearest edge straight above the point, or kNoId.
  Id vertex = kNoId;     // The vertex that equals the point, or kNoId. Vertices are numbered in order of (x, y).
  bool on_edge = false;  // Whether the point lies on the edge `below`.
};

}  // namespace geobound
