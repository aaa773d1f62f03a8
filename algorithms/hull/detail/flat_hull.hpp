/// Finds the dimension of a point set, and the hull of a set that lies in a plane, on a line or in one point. That hull
/// is computed in a projection, by Andrew's monotone chain in O(n log n) time.
#pragma once

#include <functional>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/geometry/hull.hpp"
#include "geobound/algorithms/base/geometry/monotone_chain.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/plane.hpp"

namespace geobound::detail {

/// Returns the first point, the first that differs from it, the first off their line, and the first off their plane, as
/// far as those exist. The dimension of the set is one less than the number of ids returned.
std::vector<Id> spanning_points(std::span<const Point3> points, Counter auto& ops) {
  std::vector<Id> found;
  const auto adds_dimension = [&](const Point3& point) {
    if (found.size() < 2) return found.empty() || point != points[found[0]];
    if (found.size() == 2) return !collinear(points[found[0]], points[found[1]], point);
    return orientation(points[found[0]], points[found[1]], points[found[2]], point) != 0;
  };
  for (Id id = 0; id < points.size() && found.size() < 4; ++id) {
    ops.add();
    if (adds_dimension(points[id])) found.push_back(id);
  }
  return found;
}

/// Returns the corners, in order, of the hull of points that lie in a plane or on a line. The points are projected
/// along `axis`, which must not collapse their plane to a line, or their line to a point.
Buffer<Id> monotone_chain(std::span<const Point3> points, std::size_t axis, Counter auto& ops) {
  using Seen = std::pair<Point2, Id>;
  auto sorted = tabulate(points.size(), ops, [&](std::size_t i) { return Seen(seen_along(axis, points[i]), i); });
  merge_sort(sorted, std::less<>(), ops);
  const auto repeats = std::ranges::unique(sorted, {}, &Seen::first);
  sorted.erase(repeats.begin(), repeats.end());
  ops.add(4 * sorted.size());
  Buffer<Id> ring;
  for (const auto& [point, id] : convex_ring(std::move(sorted), std::mem_fn(&Seen::first))) ring.push_back(id);
  return ring;
}

/// The hull of points of dimension 2 or less. `spanning` is the result of spanning_points(), with fewer than four ids.
Hull flat_hull(std::span<const Point3> points, std::span<const Id> spanning, Counter auto& ops) {
  Hull hull{.dimension = static_cast<int>(spanning.size()) - 1};
  if (spanning.empty()) return hull;
  const auto hides_a_dimension = [&](std::size_t axis) {
    const Point3& a = points[spanning[0]];
    const Point3& b = points[spanning[1]];
    if (hull.dimension == 1) return seen_along(axis, a) == seen_along(axis, b);
    return normal_sign(axis, a, b, points[spanning[2]]) == 0;
  };
  if (hull.dimension == 0) {
    hull.corners = {spanning[0]};
  } else {
    std::size_t axis = 0;
    while (hides_a_dimension(axis)) ++axis;
    hull.corners = monotone_chain(points, axis, ops);
  }
  hull.end_facet();
  return hull;
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::flat_hull, detail::spanning_points);
