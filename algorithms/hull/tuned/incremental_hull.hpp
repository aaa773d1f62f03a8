/// The randomised incremental hull (Clarkson and Shor 1989), tuned for the cache. Read plain_incremental_hull.hpp
/// first.
///
/// A random order jumps all over memory. But two insertions that touch no common edge give the same result in either
/// order. So a point is inserted as soon as no earlier point sees a facet next to its visible facets, and the point
/// that is tried next is one that sees a facet just created, whose data is still in the cache. The facets created are
/// exactly those of the random order. In addition, the points are stored along a Z curve, and are tested against planes
/// with SIMD instructions.
#pragma once

#include "geobound/algorithms/hull/detail/conflict_graph.hpp"

namespace geobound {
namespace detail {

/// Builds the hull of points as hull_by_insertion() provides them. `pending` is a stack of points to insert. If the top
/// point must wait for an earlier one, that point is pushed above it.
Hull insert_with_conflicts(std::span<const Point3> in_turn, Counter auto& ops) {
  const ZOrdered input = in_z_order(in_turn, 4, ops);
  Polytope polytope(input.points);
  ConflictGraph conflicts(polytope, input, ops);
  Buffer<Id> pending;
  const auto schedule = [&](Id point) {
    if (point != ConflictGraph::kNone) pending.push_back(point);
    return point != ConflictGraph::kNone;
  };
  for (Polytope::FacetId facet = 0; facet < 4; ++facet) schedule(conflicts.earliest_point(facet));

  std::vector<Polytope::FacetId> visible;
  while (!pending.empty()) {
    const Id point = pending.back();
    if (schedule(conflicts.earlier_neighbour(point, ops))) continue;
    pending.pop_back();
    conflicts.take_visible(point, visible);
    if (visible.empty()) continue;
    const std::span<const Polytope::Created> cone = polytope.attach(point, visible, ops);
    for (const Polytope::Created& created : cone) conflicts.prefetch_list(created.neighbour);
    for (const Polytope::Created& created : cone) {
      conflicts.add_facet(created, ops);
      schedule(conflicts.earliest_point(created.facet));
    }
    for (const Polytope::FacetId facet : visible) conflicts.remove_facet(facet);
  }
  Hull hull = polytope.hull(ops);
  for (Id& corner : hull.corners) corner = input.ids[corner];
  return hull;
}

}  // namespace detail

/// Computes the convex hull of points in space. A point's id is its position in the input. Points may be repeated,
/// collinear or coplanar. The seed chooses the order of insertion, and canonical(hull) does not depend on it. For the
/// same seed it creates the same facets as PlainIncrementalHull, and `hull.shape["created"]` is their number if the
/// hull has dimension 3.
///
/// Requires: finite coordinates.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: time and space O(n log n), and at most 6n - 20 facets created, all expected and on any input.
///
/// Example:
///
///     const std::vector<Point3> points{{0, 0, 0}, {4, 0, 0}, {1, 1, 1}, {0, 4, 0}, {0, 0, 4}};
///     const Hull hull = IncrementalHull::hull(points);
///     assert(hull.vertices() == Buffer<Id>({0, 1, 3, 4}));  // Point 2 is inside.
struct IncrementalHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, seed, ops,
                                     [&](auto points) { return detail::insert_with_conflicts(points, ops); });
  }
};

/// IncrementalHull without the shuffle: it creates the facets of the order of the input, and ignores the seed.
///
/// Requires: finite coordinates.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: in the worst order, time O(n^3), space O(n^2), and about n^2 / 2 facets created.
///
/// Example:
///
///     const std::vector<Point3> points{{0, 0, 0}, {4, 0, 0}, {1, 1, 1}, {0, 4, 0}, {0, 0, 4}};
///     const Hull hull = UnshuffledHull::hull(points);
///     assert(hull.vertices() == Buffer<Id>({0, 1, 3, 4}));  // Point 2 is inside.
struct UnshuffledHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed /*seed*/ = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, std::nullopt, ops,
                                     [&](auto points) { return detail::insert_with_conflicts(points, ops); });
  }
};

}  // namespace geobound
