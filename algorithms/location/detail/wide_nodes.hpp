/// The nodes of the two trees of the default locator. A node holds the bounds of its 8 children column by column, so
/// that a few SIMD instructions test them all. The trees are packed: the children of node i are the nodes 8i to 8i + 7
/// of the level below.
#pragma once

#include "geobound/algorithms/location/detail/candidates.hpp"
#include "geobound/algorithms/location/detail/trapezoids.hpp"

namespace geobound::detail {

inline constexpr std::size_t kChildren = 8;

using ChildColumn = std::array<double, kChildren>;

/// A missing child has the empty box.
struct alignas(kCacheLine) ChildBoxes {
  [[nodiscard]] Box2 get(std::size_t child) const {
    return {{lo[0][child], lo[1][child]}, {hi[0][child], hi[1][child]}};
  }

  void set(std::size_t child, const Box2& box) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      lo[axis][child] = box.lo[axis];
      hi[axis][child] = box.hi[axis];
    }
  }

  std::array<ChildColumn, 2> lo;
  std::array<ChildColumn, 2> hi;
};

/// An upper bound on a set of lines. At a chosen x, the pivot, none is above `height`. To the right of the pivot none
/// rises faster than the greatest slope, and to the left none falls more slowly than the least.
template <class Number>
struct Ceiling {
  Number height;
  Number least_slope;
  Number greatest_slope;
};

/// Each child is bounded by a box, by a ceiling over its top sides, and by a floor under its bottom sides. The floor is
/// stored upside down, as the ceiling of the mirror image, so that one piece of code serves both.
struct ChildVolumes {
  static constexpr std::size_t kTop = 0;
  static constexpr std::size_t kBottom = 1;

  ChildBoxes boxes;
  ChildColumn pivot;
  std::array<Ceiling<ChildColumn>, 2> ceilings;
};

/// A leaf of 8 trapezoids.
struct alignas(kCacheLine) TrapezoidLeaf {
  struct Points {
    [[nodiscard]] Point2 get(std::size_t i) const { return {x[i], y[i]}; }
    void set(std::size_t i, const Point2& point) {
      x[i] = point[0];
      y[i] = point[1];
    }
    ChildColumn x;
    ChildColumn y;
  };

  [[nodiscard]] Trapezoid get(std::size_t i) const {
    const auto side = [&](std::size_t which) { return Segment{from[which].get(i), to[which].get(i)}; };
    return {first.get(i), last.get(i), side(0), side(1), labels[i], owns_first[i], owns_last[i]};
  }

  void set(std::size_t i, const Trapezoid& shape) {
    first.set(i, shape.first);
    last.set(i, shape.last);
    from[0].set(i, shape.bottom.from);
    to[0].set(i, shape.bottom.to);
    from[1].set(i, shape.top.from);
    to[1].set(i, shape.top.to);
    labels[i] = shape.label;
    owns_first[i] = shape.owns_first;
    owns_last[i] = shape.owns_last;
  }

  Points first;
  Points last;
  std::array<Points, 2> from;  // Of the bottom side, and of the top side.
  std::array<Points, 2> to;
  std::array<Id, kChildren> labels;
  std::array<bool, kChildren> owns_first;
  std::array<bool, kChildren> owns_last;
};

/// Bit masks of children: those that a ray straight down from a point may hit, and those that are certainly not as high
/// as the point at its x.
struct ChildPlaces {
  std::uint32_t on_ray;
  std::uint32_t below;
};

/// A bit mask of the children whose boxes meet a finite box.
std::uint32_t children_meeting(const ChildBoxes& node, const Box2& box);

ChildPlaces place_children(const ChildVolumes& node, const Point2& point);

/// A visit is a Candidate that names a node or a leaf. This has room for all children of kGroupSize visits.
using ChildList = std::array<Candidate, kChildren * kGroupSize>;

/// For each visit in turn, lists the children whose volumes hold its point. Returns the length of the list.
std::size_t find_children(const ChildVolumes* nodes, std::span<const Candidate> visits, const Point2* points,
                          ChildList& found);

/// Likewise lists the labels of the trapezoids that contain the points, exactly.
std::size_t find_in_leaves(const TrapezoidLeaf* leaves, std::span<const Candidate> visits, const Point2* points,
                           ChildList& found);

/// Calls visit(child) for each bit of a mask.
[[gnu::always_inline]] inline void for_each_child(std::uint32_t mask, const auto& visit) {
  for (; mask != 0; mask &= mask - 1) visit(static_cast<std::uint32_t>(std::countr_zero(mask)));
}

}  // namespace geobound::detail
