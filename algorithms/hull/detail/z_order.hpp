/// Sorts points along a Z curve, so that most of those that are close in space are close in memory.
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

struct ZOrdered {
  Buffer<Point3> points;
  Buffer<Id> ids;  // The position of each point before sorting.
  Box3 box = empty_box<3>();
};

/// Sorts by the Z-order of a 1024^3 grid over the bounding box. The first `fixed` points keep their places.
ZOrdered in_z_order(std::span<const Point3> points, std::size_t fixed, Counter auto& ops) {
  constexpr int kCells = 1024;
  static constexpr auto kSpread = [] {
    std::array<std::uint32_t, kCells> spread{};
    for (std::uint32_t cell = 1; cell < kCells; ++cell) spread[cell] = 8 * spread[cell / 2] + cell % 2;
    return spread;
  }();
  ZOrdered sorted;
  for (const Point3& point : points) sorted.box = enclosing(sorted.box, {point, point});
  std::array<Quantiser, 3> cell_of;
  for (std::size_t axis = 0; axis < 3; ++axis) cell_of[axis] = {sorted.box.lo[axis], sorted.box.hi[axis], kCells};
  auto keyed = tabulate(points.size(), ops, [&](std::size_t i) {
    std::uint64_t key = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) key |= kSpread[cell_of[axis](points[i][axis])] << axis;
    return (i < fixed ? 0 : key << 32) | i;
  });
  merge_sort(keyed, std::less<>(), ops);
  sorted.ids = tabulate(points.size(), ops, [&](std::size_t i) { return static_cast<Id>(keyed[i]); });
  sorted.points = tabulate(points.size(), ops, [&](std::size_t i) { return points[sorted.ids[i]]; });
  return sorted;
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::ZOrdered, detail::in_z_order);
