/// Completes the peers for `hull`: it handles input that lies in a plane, and converts their answers to our form.
#include "geobound/algorithms/hull/detail/equal_points.hpp"
#include "geobound/algorithms/hull/detail/flat_hull.hpp"
#include "geobound/algorithms/hull/detail/triangles.hpp"
#include "geobound/harness/families/hull/problems.hpp"

namespace geobound {
namespace {

/// Cuts each facet into a fan of triangles, and links the triangles that share an edge. Returns nothing if the sides do
/// not pair up in opposite directions, which means that the surface is not closed.
std::optional<detail::TriangleSurface> joined_fans(const Hull& hull) {
  detail::TriangleSurface surface;
  using Ends = std::pair<Id, Id>;
  std::vector<std::pair<Ends, detail::Side>> sides;
  for (std::size_t i = 0; i < hull.facet_count(); ++i) {
    const std::span<const Id> ring = hull.facet(i);
    for (std::size_t last = 2; last < ring.size(); ++last) {
      surface.triangles.push_back({{ring[0], ring[last - 1], ring[last]}, {}});
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const detail::Side side(surface.triangles.size() - 1, corner);
        sides.emplace_back(std::minmax<Id>({surface.origin(side), surface.origin(side.next())}), side);
      }
    }
  }
  std::ranges::sort(sides, {}, [](const auto& side) { return side.first; });
  if (sides.size() % 2 != 0) return std::nullopt;
  for (std::size_t i = 0; i < sides.size(); i += 2) {
    const auto& [ends, side] = sides[i];
    const auto& [other_ends, other] = sides[i + 1];
    if (ends != other_ends || surface.origin(side) == surface.origin(other)) return std::nullopt;
    surface.join(side, other);
  }
  return surface;
}

}  // namespace

Hull tidied(Hull facets, std::span<const Point3> points) {
  NoCounter ops;
  const Buffer<Id> first = detail::first_copies(points, ops);
  for (Id& corner : facets.corners) corner = first[corner];
  const std::optional<detail::TriangleSurface> surface = joined_fans(facets);
  if (!surface) return facets;
  Hull merged = detail::merge_coplanar(*surface, points, ops);
  const bool has_empty_facet = std::ranges::adjacent_find(merged.starts) != merged.starts.end();
  return std::move(has_empty_facet ? facets : merged);
}

std::optional<Hull> hull_if_flat(std::span<const Point3> points) {
  NoCounter ops;
  const std::vector<Id> spanning = detail::spanning_points(points, ops);
  if (spanning.size() == 4) return std::nullopt;
  return detail::flat_hull(points, spanning, ops);
}

}  // namespace geobound
