/// The nodes of the two trees of the default locator. A node holds the bounds of its 8 children column by column, so
/// that a few SIMD instructions test them all. The trees are packed: the children of node i are the nodes 8i to 8i + 7
/// of the level below.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"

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

/// Bit masks of children: those that a ray straight down from a point may hit, and those that are certainly not as high
/// as the point at its x.
struct ChildPlaces {
  std::uint32_t on_ray;
  std::uint32_t below;
};

/// A bit mask of the children whose boxes meet a finite box.
std::uint32_t children_meeting(const ChildBoxes& node, const Box2& box);

ChildPlaces place_children(const ChildVolumes& node, const Point2& point);

/// Calls visit(child) for each bit of a mask.
[[gnu::always_inline]] inline void for_each_child(std::uint32_t mask, const auto& visit) {
  for (; mask != 0; mask &= mask - 1) visit(static_cast<std::uint32_t>(std::countr_zero(mask)));
}

}  // namespace geobound::detail
