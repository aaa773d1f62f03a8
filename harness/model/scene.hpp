/// Objects and queries as lists of points, whatever their type. Pictures draw them, and the adversary moves them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// What the points of one outline mean. A box is two corners, and an interval is a box of one dimension. Lines come as
/// pairs of points. A three-sided range is its right side.
enum class Glyph : std::uint8_t { kPoint, kBox, kSegment, kLines, kRing, kThreeSided };

struct Outlines {
  Glyph glyph = Glyph::kPoint;
  std::size_t dimensions = 2;          // The further coordinates are zero.
  std::vector<Point3> points{};        // Of all outlines, one after another.
  std::vector<std::size_t> starts{0};  // Where each begins, and then the end.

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
  Outlines cells{Glyph::kRing};  // What a structure made of the objects.
  std::optional<Box2> view{};    // The part to show, if something is unbounded.
};

}  // namespace geobound
