/// The naive incremental hull: each point is tested against every facet. O(n^2).
#pragma once

#include "geobound/algorithms/hull/detail/polytope.hpp"

namespace geobound {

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
