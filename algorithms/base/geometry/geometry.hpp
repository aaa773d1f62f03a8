/// The geometric objects. Every set is closed, and coordinates are finite doubles.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace geobound {

/// An object's 0-based position in the input.
using Id = std::uint32_t;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <std::size_t D>
using Point = std::array<double, D>;
using Point2 = Point<2>;
using Point3 = Point<3>;

struct Interval {
  double lo;
  double hi;
  friend bool operator==(const Interval&, const Interval&) = default;
};

template <std::size_t D>
struct Box {
  Point<D> lo;
  Point<D> hi;
  friend bool operator==(const Box&, const Box&) = default;
};
using Box2 = Box<2>;
using Box3 = Box<3>;

/// A line segment. It may point either way, and may have zero length.
struct Segment {
  Point2 from;
  Point2 to;
  friend bool operator==(const Segment&, const Segment&) = default;
};

/// The region (-inf, x] x [y1, y2].
struct ThreeSided {
  double x;
  double y1;
  double y2;

  [[nodiscard]] constexpr Box2 box() const { return {{-kInfinity, y1}, {x, y2}}; }
};

/// The least double above a finite one. Unlike std::nextafter, it is inlined.
constexpr double next_above(double x) {
  const auto bits = std::bit_cast<std::int64_t>(x + 0.0);  // Adding zero turns -0.0 into 0.0.
  return std::bit_cast<double>(bits < 0 ? bits - 1 : bits + 1);
}

constexpr bool contains(const Interval& interval, double x) { return interval.lo <= x && x <= interval.hi; }

constexpr bool intersects(const Interval& a, const Interval& b) { return a.lo <= b.hi && b.lo <= a.hi; }

template <std::size_t D>
constexpr bool contains(const Box<D>& box, const Point<D>& point) {
  bool inside = true;
  for (std::size_t axis = 0; axis < D; ++axis) inside &= (box.lo[axis] <= point[axis]) & (point[axis] <= box.hi[axis]);
  return inside;
}

template <std::size_t D>
constexpr bool contains(const Box<D>& outer, const Box<D>& inner) {
  return contains(outer, inner.lo) && contains(outer, inner.hi);
}

template <std::size_t D>
constexpr bool intersects(const Box<D>& a, const Box<D>& b) {
  bool meet = true;
  for (std::size_t axis = 0; axis < D; ++axis) meet &= (a.lo[axis] <= b.hi[axis]) & (b.lo[axis] <= a.hi[axis]);
  return meet;
}

/// The box that meets no finite box. enclosing(empty_box(), b) is b, so it is the start for computing a bounding box.
template <std::size_t D>
constexpr Box<D> empty_box() {
  Box<D> box{};
  box.lo.fill(kInfinity);
  box.hi.fill(-kInfinity);
  return box;
}

/// The smallest box that contains both boxes.
template <std::size_t D>
constexpr Box<D> enclosing(Box<D> a, const Box<D>& b) {
  for (std::size_t axis = 0; axis < D; ++axis) {
    a.lo[axis] = std::min(a.lo[axis], b.lo[axis]);
    a.hi[axis] = std::max(a.hi[axis], b.hi[axis]);
  }
  return a;
}

}  // namespace geobound
