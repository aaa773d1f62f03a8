#include "geobound/algorithms/base/geometry/hull.hpp"

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/merge_sort.hpp"

namespace geobound {

Buffer<Id> Hull::vertices() const {
  std::vector<bool> is_corner(corners.empty() ? 0 : std::ranges::max(corners) + std::size_t{1});
  for (const Id id : corners) is_corner[id] = true;
  NoCounter ops;
  return ids_where(is_corner.size(), ops, [&](Id id) -> bool { return is_corner[id]; });
}

Hull canonical(Hull hull) {
  // No two facets share a directed edge, so their first two ids order them.
  using Keyed = std::pair<std::uint64_t, std::size_t>;
  NoCounter ops;
  Buffer<Keyed> order = tabulate(hull.facet_count(), ops, [&](std::size_t i) {
    const std::span<Id> ring(hull.corners.data() + hull.starts[i], hull.facet(i).size());
    std::ranges::rotate(ring, std::ranges::min_element(ring));
    if (hull.dimension == 2 && ring.back() < ring[1]) std::ranges::reverse(ring.subspan(1));
    return Keyed{std::uint64_t{ring[0]} << 32 | ring[1 % ring.size()], i};
  });
  merge_sort(order, std::less<>(), ops);
  Hull sorted{.dimension = hull.dimension, .shape = std::move(hull.shape)};
  sorted.corners.reserve(hull.corners.size());
  for (const auto& [key, i] : order) {
    std::ranges::copy(hull.facet(i), std::back_inserter(sorted.corners));
    sorted.end_facet();
  }
  return sorted;
}

}  // namespace geobound
