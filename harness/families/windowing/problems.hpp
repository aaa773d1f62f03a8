/// The windowing problems: the segments that meet a box, and the points in a range that is open to the left.
#pragma once

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/harness/model/declare.hpp"

namespace geobound {

struct ThreeSidedSearch {
  using Object = Point2;
  using Query = ThreeSided;
  static constexpr const char* kName = "three-sided";
  static constexpr const char* kSummary = "the points (x y) in (-inf, x] x [y1, y2], given as (x y1 y2)";
  static bool matches(const Point2& point, const ThreeSided& query) {
    return point[0] <= query.x && query.y1 <= point[1] && point[1] <= query.y2;
  }
};

struct OrthoWindow {
  using Object = Segment;
  using Query = Box2;
  static constexpr const char* kName = "window-ortho";
  static constexpr const char* kSummary = "the axis-parallel segments (x1 y1 x2 y2) that meet a box (x1 y1 x2 y2)";
  static bool matches(const Segment& segment, const Box2& window) { return intersects(bounds_of(segment), window); }
  static bool admits(std::span<const Segment> segments) { return std::ranges::all_of(segments, is_axis_parallel); }
  static Instance<Segment, Box2> read(const InputFiles& files);
};

struct Window {
  using Object = Segment;
  using Query = Box2;
  static constexpr const char* kName = "window";
  static constexpr const char* kSummary = "the segments (x1 y1 x2 y2) that meet a box (x1 y1 x2 y2)";

  /// A segment meets the window if its bounding box does, and the window's four corners are not all strictly on one
  /// side of its line. The structures use a different test, so this one checks them independently.
  static bool matches(const Segment& segment, const Box2& window) {
    if (!intersects(bounds_of(segment), window)) return false;
    int sides = 0;
    for (const double x : {window.lo[0], window.hi[0]}) {
      for (const double y : {window.lo[1], window.hi[1]}) sides += side_of(segment, {x, y});
    }
    return sides != 4 && sides != -4;
  }

  /// Whether the segments are clean, as the bounds assume: any two are identical, or share at most an endpoint of both.
  static bool admits(std::span<const Segment> segments);

  /// Warns of segments that are not clean, or refuses them if `files.strict`.
  static Instance<Segment, Box2> read(const InputFiles& files);
};

}  // namespace geobound
