/// The randomised incremental hull (Clarkson and Shor 1989). A conflict graph says which facets the next point sees.
/// On any input it creates at most 6n - 20 facets and takes O(n log n) time, both expected.
#pragma once

#include "algorithms/hull/conflict_graph.hpp"

namespace geobound {
namespace detail {

Hull insert_with_conflicts(std::span<const Point3> points, Counter auto& ops) {
  Polytope polytope(points);
  ConflictGraph conflicts(polytope, points, ops);
  std::vector<Polytope::FacetId> visible;
  for (Id next = 4; next < points.size(); ++next) {
    ops.add();
    conflicts.take_visible(next, visible);
    if (visible.empty()) continue;
    conflicts.add_facets(polytope, polytope.attach(next, visible, ops), ops);
    conflicts.remove_facets(visible);
  }
  return polytope.hull(ops);
}

}  // namespace detail

struct IncrementalHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    return hull_by_insertion(input, seed, ops, [&](auto points) { return detail::insert_with_conflicts(points, ops); });
  }
};

/// The same in the order of the input, which can create n^2 facets.
struct UnshuffledHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed /*seed*/ = {}, C&& ops = {}) {
    return hull_by_insertion(input, std::nullopt, ops,
                             [&](auto points) { return detail::insert_with_conflicts(points, ops); });
  }
};

}  // namespace geobound
