/// The conflict lists of the parallel hull. A facet is in conflict with the points that see it. Points are numbered in
/// the order of insertion, and each list is ascending.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/list_filter.hpp"
#include "geobound/algorithms/hull/detail/plane.hpp"

namespace geobound::detail {

/// The conflicts of a facet of the first tetrahedron.
Buffer<Id> first_conflicts(const Plane& plane, std::span<const Point3> points, Counter auto& ops) {
  return ids_where(points.size(), ops, [&](Id id) { return id >= 4 && plane.is_seen_from(points[id]); });
}

/// Finds the conflicts of a new facet. A point that sees it saw one of the two facets that met in its horizon edge, so
/// `first` and `second` are the lists of those two. Writes the points that see the plane to `out`, which needs room for
/// both lists, and returns their number.
std::size_t inherit_conflicts(const Plane plane, std::span<const Point3> points, std::span<const Id> first,
                              std::span<const Id> second, Id* out, Counter auto& ops) {
  std::size_t candidates = 0;
  std::size_t i = 0;
  std::size_t j = 0;
  while (i < first.size() && j < second.size()) {
    const Id a = first[i];
    const Id b = second[j];
    out[candidates++] = std::min(a, b);
    __builtin_prefetch(&points[std::min(a, b)]);
    i += static_cast<std::size_t>(a <= b);
    j += static_cast<std::size_t>(b <= a);
  }
  for (const Id id : i < first.size() ? first.subspan(i) : second.subspan(j)) out[candidates++] = id;
  ops.add(1 + candidates);

  std::size_t kept = 0;
  for_each_passing(
      {out, candidates}, points.data(), [&](const Point3& point) { return plane.is_seen_from(point); },
      [&](Id id) { out[kept++] = id; });
  return kept;
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::first_conflicts, detail::inherit_conflicts);
