/// The problems of simplex range searching.
#pragma once

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/harness/formats/shapes/polygons.hpp"
#include "geobound/harness/model/declare.hpp"

namespace geobound {

struct HalfplaneSearch {
  using Object = Point2;
  using Query = Halfplane;
  static constexpr const char* kName = "halfplane";
  static constexpr const char* kSummary = "the points (x y) on or left of a directed line (x1 y1 x2 y2)";
  static bool matches(const Point2& point, const Halfplane& query) {
    return orientation(query.from, query.to, point) >= 0;
  }
};

struct WedgeSearch {
  using Object = Point2;
  using Query = Wedge;
  static constexpr const char* kName = "wedge";
  static constexpr const char* kSummary = "the points (x y) in both of two halfplanes (8 numbers)";
  static bool matches(const Point2& point, const Wedge& query) {
    return HalfplaneSearch::matches(point, query.first) && HalfplaneSearch::matches(point, query.second);
  }
};

/// Whether the point is on the ring or inside it, by counting the sides that a ray to the right crosses. The structures
/// work with triangles and halfplanes instead, so this checks them independently. Requires at least one corner.
inline bool ring_contains(std::span<const Point2> corners, const Point2& point) {
  bool inside = false;
  const Point2* previous = &corners.back();
  for (const Point2& corner : corners) {
    Segment side{*std::exchange(previous, &corner), corner};
    if (side.to[1] < side.from[1]) std::swap(side.from, side.to);
    if (point[1] < side.from[1] || side.to[1] < point[1]) continue;
    const int turn = side_of(side, point);
    if (turn == 0 && contains(bounds_of(side), point)) return true;
    inside ^= turn > 0 && point[1] < side.to[1];
  }
  return inside;
}

struct TriangleSearch {
  using Object = Point2;
  using Query = Triangle;
  static constexpr const char* kName = "triangle";
  static constexpr const char* kSummary = "the points (x y) in a triangle (x1 y1 x2 y2 x3 y3)";
  static bool matches(const Point2& point, const Triangle& query) { return ring_contains(query.corners, point); }
};

struct PolygonSearch {
  using Object = Point2;
  using Query = SimplePolygon;
  static constexpr const char* kName = "polygon";
  static constexpr const char* kSummary = "the points (x y) in a simple polygon (x1 y1 x2 y2 ...)";
  static bool matches(const Point2& point, const SimplePolygon& query) { return ring_contains(query.corners, point); }

  /// read() takes only simple polygons. read_dataset(), which the commands use, also takes the regions of a map.
  static Instance<Point2, SimplePolygon> read(const InputFiles& files);
  static std::unique_ptr<Dataset> read_dataset(const InputFiles& files);
  static constexpr auto write_queries = write_polygons;
};

struct LineCross {
  using Object = Segment;
  using Query = Line;
  static constexpr const char* kName = "line-cross";
  static constexpr const char* kSummary = "the segments (x1 y1 x2 y2) that meet an infinite line (x1 y1 x2 y2)";
  static bool matches(const Segment& segment, const Line& line) {
    const int first = orientation(line.from, line.to, segment.from);
    return first == 0 || first != orientation(line.from, line.to, segment.to);
  }
  static Instance<Segment, Line> read(const InputFiles& files);
};

}  // namespace geobound
