/// The queries of simplex range searching. Every set is closed.
#pragma once

#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// The points on or left of the directed line through two distinct points.
struct Halfplane {
  Point2 from;
  Point2 to;
};

/// The points that lie in both halfplanes.
struct Wedge {
  Halfplane first;
  Halfplane second;
};

/// A filled triangle, whose corners may run either way. Collinear corners make a segment or a point.
struct Triangle {
  std::array<Point2, 3> corners;
};

/// A filled polygon, whose corners may run either way. No two are equal, and sides meet only in their common corner.
struct SimplePolygon {
  std::vector<Point2> corners;
};

/// The infinite line through two distinct points.
struct Line {
  Point2 from;
  Point2 to;
};

}  // namespace geobound
