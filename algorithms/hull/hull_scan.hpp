/// The naive incremental hull. It adds the points one by one like PlainIncrementalHull, but has no conflict graph: to
/// find the facets that a point sees, it tests the point against every facet.
#pragma once

#include "geobound/algorithms/hull/detail/polytope.hpp"

namespace geobound {

/// Computes the convex hull of points in space. A point's id is its position in the input. Points may be repeated,
/// collinear or coplanar. The seed chooses the order of insertion, and canonical(hull) does not depend on it.
///
/// Requires: finite coordinates.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: time O(n^2), space O(n).
///
/// Example:
///
///     const std::vector<Point3> points{{0, 0, 0}, {4, 0, 0}, {1, 1, 1}, {0, 4, 0}, {0, 0, 4}};
///     const Hull hull = HullScan::hull(points);
///     assert(hull.vertices() == Buffer<Id>({0, 1, 3, 4}));  // Point 2 is inside.
struct HullScan {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, seed, ops, [&](std::span<const Point3> points) {
      detail::Polytope polytope(points);
      std::vector<detail::Plane> planes{polytope.plane(0), polytope.plane(1), polytope.plane(2), polytope.plane(3)};
      std::vector<detail::Polytope::FacetId> visible;
      for (Id next = 4; next < points.size(); ++next) {
        visible.clear();
        for (detail::Polytope::FacetId facet = 0; facet < planes.size(); ++facet) {
          if (planes[facet].is_seen_from(points[next]) && polytope.exists(facet)) visible.push_back(facet);
        }
        ops.add(planes.size());
        if (visible.empty()) continue;
        for (const detail::Polytope::Created& created : polytope.attach(next, visible, ops)) {
          planes.resize(polytope.facet_slots(), planes.front());
          planes[created.facet] = polytope.plane(created.facet);
        }
      }
      return polytope.hull(ops);
    });
  }
};

}  // namespace geobound
