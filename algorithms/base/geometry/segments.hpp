/// Exact tests on segments.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/geometry/predicates.hpp"

namespace geobound {

/// The segment, directed from its lexicographically smaller end: left to right, or upward if it is vertical.
constexpr Segment left_to_right(const Segment& segment) {
  return segment.to < segment.from ? Segment{segment.to, segment.from} : segment;
}

/// The segment with x and y swapped, directed left to right. This turns a question about a horizontal line into one
/// about a vertical line.
constexpr Segment transposed(const Segment& segment) {
  return left_to_right({{segment.from[1], segment.from[0]}, {segment.to[1], segment.to[0]}});
}

constexpr Box2 bounds_of(const Segment& segment) {
  return enclosing<2>({segment.from, segment.from}, {segment.to, segment.to});
}

/// A box is its own bounding box, so generic code can take boxes and segments alike. This overload is a template so
/// that `bounds_of({from, to})` is not ambiguous, and means the segment.
template <std::size_t D>
constexpr Box<D> bounds_of(const Box<D>& box) {
  return box;
}

constexpr bool is_axis_parallel(const Segment& segment) {
  return segment.from[0] == segment.to[0] || segment.from[1] == segment.to[1];
}

/// +1 if the point is left of the segment's line, which is above it if the segment runs left to right.
inline int side_of(const Segment& segment, const Point2& point) { return orientation(segment.from, segment.to, point); }

/// Whether a segment meets a box, which may have infinite sides. By the separating axis theorem, they are disjoint only
/// if their bounding boxes are, or if the box lies strictly on one side of the segment's line. The box is first clipped
/// to the segment's bounding box, which makes it finite; its two corners farthest from the line then decide.
inline bool intersects(const Segment& segment, const Box2& box) {
  Box2 common = bounds_of(segment);
  if (!intersects(common, box)) return false;
  if (is_axis_parallel(segment) || contains(box, segment.from) || contains(box, segment.to)) return true;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    common.lo[axis] = std::max(common.lo[axis], box.lo[axis]);
    common.hi[axis] = std::min(common.hi[axis], box.hi[axis]);
  }
  const bool rising = (segment.from[0] < segment.to[0]) == (segment.from[1] < segment.to[1]);
  const Point2 left_corner{common.lo[0], rising ? common.hi[1] : common.lo[1]};
  const Point2 right_corner{common.hi[0], rising ? common.lo[1] : common.hi[1]};
  return side_of(segment, left_corner) * side_of(segment, right_corner) <= 0;
}

/// Two left-to-right segments are clean if they are identical, or share at most an endpoint of both.
inline bool are_clean(const Segment& a, const Segment& b) {
  if (a == b || !intersects(bounds_of(a), bounds_of(b))) return true;
  const std::array sides{side_of(a, b.from), side_of(a, b.to), side_of(b, a.from), side_of(b, a.to)};
  if (sides[0] * sides[1] < 0 && sides[2] * sides[3] < 0) return false;
  const auto inside = [](const Segment& s, const Point2& point, int side) {
    return side == 0 && s.from < point && point < s.to;
  };
  return !inside(a, b.from, sides[0]) && !inside(a, b.to, sides[1]) && !inside(b, a.from, sides[2]) &&
         !inside(b, a.to, sides[3]);
}

/// For two left-to-right segments that do not cross and that one vertical line meets: -1 if a is below b, +1 if it is
/// above, 0 if they are collinear. The segment that starts later has its ends tested against the other one's line.
inline int compare_heights(const Segment& a, const Segment& b) {
  const bool a_is_later = b.from < a.from;
  const Segment& earlier = a_is_later ? b : a;
  const Segment& later = a_is_later ? a : b;
  int side = side_of(earlier, later.from);
  if (side == 0) side = side_of(earlier, later.to);
  return a_is_later ? side : -side;
}

}  // namespace geobound
