/// A facet is in conflict with the points that see it. Lists of conflicts are ascending, in the order of insertion.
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

/// Whoever sees a new facet saw one of the two that met in its edge on the horizon. Writes those points of their two
/// lists to `out`, which needs room for both, and returns their number.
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
