/// Cuts a region into trapezoids, so that each of its points, boundary included, lies in exactly one of them.
///
/// Points are compared by x and then by y, as if the plane were sheared a little. Vertical sides then need no special
/// care, and the wall between two trapezoids shrinks to a single point: the corner that causes it.
#pragma once

#include "geobound/algorithms/base/geometry/ring.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/counter.hpp"

namespace geobound::detail {

/// The points from `first` to `last` that are neither below `bottom` nor above `top`. Both sides run left to right, and
/// reach at least from `first` to `last`. These two points belong to the trapezoid only if it owns them.
struct Trapezoid {
  [[nodiscard]] bool contains(const Point2& point) const;

  Point2 first;
  Point2 last;
  Segment bottom;
  Segment top;
  Id label;
  bool owns_first;
  bool owns_last;
};

/// Whether a sample shows that a long ring of the region crosses itself all over. It is then a waste of time to try
/// strips or trapezoids on it.
bool is_scribble(Region region, OperationCounter& ops);

/// Appends the trapezoids of a region with s sides, at most 2s of them, in O(s log s) time. It may instead append
/// nothing and return false, but only if the outline touches or crosses itself, or has a ring that is a single point.
bool cut_into_trapezoids(Region region, Buffer<Trapezoid>& trapezoids, OperationCounter& ops);

}  // namespace geobound::detail
