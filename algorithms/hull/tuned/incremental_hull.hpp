/// The randomised incremental hull (Clarkson and Shor 1989). A conflict graph says which facets the next point sees.
/// On any input it creates at most 6n - 20 facets and takes O(n log n) time, both expected.
///
/// Two insertions that touch no common edge commute. So a point waits only for the earlier points that see a facet
/// beside its own, and the next point is one nearby, whose data is in the cache. The facets created are exactly those
/// of the random order.
#pragma once

#include "geobound/algorithms/hull/detail/conflict_graph.hpp"

namespace geobound {
namespace detail {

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

struct IncrementalHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, seed, ops,
                                     [&](auto points) { return detail::insert_with_conflicts(points, ops); });
  }
};

/// The same in the order of the input, which can create n^2 facets.
struct UnshuffledHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed /*seed*/ = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, std::nullopt, ops,
                                     [&](auto points) { return detail::insert_with_conflicts(points, ops); });
  }
};

}  // namespace geobound
