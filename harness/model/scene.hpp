/// Objects and queries as lists of points, whatever their type. Pictures draw them, and the adversary moves them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// An outline is the list of points that stands for one object or query. Its glyph says what the points mean.
enum class Glyph : std::uint8_t {
  kPoint,      // One point.
  kBox,        // Two opposite corners. An interval is a box of one dimension.
  kSegment,    // The two ends.
  kLines,      // Two points on each of one or more infinite lines.
  kRing,       // The corners of a polygon, in order.
  kThreeSided  // The two ends of the right side of a three-sided range.
};

/// Many outlines with one glyph, in flat arrays. outlines[i] gives the points of outline i.
struct Outlines {
  Glyph glyph = Glyph::kPoint;
  std::size_t dimensions = 2;          // Coordinates beyond this many are zero.
  std::vector<Point3> points{};        // The points of all outlines, one outline after another.
  std::vector<std::size_t> starts{0};  // Outline i is points[starts[i], starts[i + 1]).

  [[nodiscard]] std::size_t size() const { return starts.size() - 1; }

  std::span<Point3> operator[](std::size_t i) { return {points.data() + starts[i], starts[i + 1] - starts[i]}; }
  std::span<const Point3> operator[](std::size_t i) const {
    return {points.data() + starts[i], starts[i + 1] - starts[i]};
  }

  /// Makes an outline of the points that were appended since the last one.
  void end_outline() { starts.push_back(points.size()); }
};

struct Scene {
  Outlines objects;
  Outlines queries{};
  Outlines cells{Glyph::kRing};  // The cells of a structure, such as the trapezoids of a map.
  std::optional<Box2> view{};    // The part to show, if something is unbounded.
};

}  // namespace geobound
