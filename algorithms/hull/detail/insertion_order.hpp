/// The first steps of every incremental hull: drop repeated points, shuffle, and find a tetrahedron to start from.
#pragma once

#include <optional>

#include "geobound/algorithms/base/arrays/random_order.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/equal_points.hpp"
#include "geobound/algorithms/hull/detail/flat_hull.hpp"

namespace geobound::detail {

/// The facets of the first tetrahedron, on the points 0 to 3. Each runs counter-clockwise seen from outside.
inline constexpr std::array<std::array<Id, 3>, 4> kTetrahedron{{{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}}};

/// Drops repeated points, shuffles the rest if there is a seed, and moves four points that form kTetrahedron to the
/// front. insert_all(points) must return the hull of the points in that order; its corners are then translated back to
/// the ids of the input. If all points lie in one plane, flat_hull() is called instead of insert_all.
Hull hull_by_insertion(std::span<const Point3> input, std::optional<Seed> seed, Counter auto& ops,
                       const auto& insert_all) {
  Buffer<Id> ids = distinct_points(input, ops);
  if (seed) {
    const Buffer<Id> order = RandomOrders(*seed).next(ids.size(), ops);
    ids = tabulate(ids.size(), ops, [&](std::size_t i) { return ids[order[i]]; });
  }
  Buffer<Point3> points = tabulate(ids.size(), ops, [&](std::size_t i) { return input[ids[i]]; });
  const std::vector<Id> spanning = spanning_points(points, ops);
  Hull hull;
  if (spanning.size() < 4) {
    hull = flat_hull(points, spanning, ops);
  } else {
    const auto exchange = [&](Id a, Id b) {
      std::swap(points[a], points[b]);
      std::swap(ids[a], ids[b]);
    };
    for (Id i = 0; i < 4; ++i) exchange(i, spanning[i]);
    if (orientation(points[0], points[1], points[2], points[3]) > 0) exchange(0, 1);
    hull = insert_all(std::span<const Point3>(points));
  }
  parallel_for(hull.corners.size(), ops, [&](std::size_t i) { hull.corners[i] = ids[hull.corners[i]]; });
  return hull;
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::hull_by_insertion, detail::kTetrahedron);
