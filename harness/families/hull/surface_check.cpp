/// Checks that the facets form the surface of a convex polytope (Mehlhorn et al. 1999). A closed surface of convex
/// facets does so if (1) it is convex at every edge, (2) some point is on the inner side of every facet, and (3) a ray
/// from that point meets only one facet. The last condition rules out a surface that wraps around twice.
///
/// The inner point is never computed, because it would have to be rounded. Instead, three corners of the first facet
/// and one corner of a neighbour form a tetrahedron, and any point inside that tetrahedron will do. The ray leaves
/// through the first facet, and meets no other if no vertex lies beyond that facet's plane.
#include <numeric>
#include <optional>

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/harness/families/hull/checker.hpp"

namespace geobound {
namespace {

/// The directed edges, sorted by their origin and then their target.
class EdgeTable {
 public:
  struct Edge {
    Id to;
    Id then;  // The next corner of its facet.
  };

  EdgeTable(const Hull& hull, std::size_t point_count) : first_(point_count + 1), edges_(hull.corners.size()) {
    for (const Id id : hull.corners) ++first_[id];
    vertex_count_ = point_count + 1 - static_cast<std::size_t>(std::ranges::count(first_, 0));
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (std::size_t facet = 0; facet < hull.facet_count(); ++facet) {
      const std::span<const Id> ring = hull.facet(facet);
      for (std::size_t i = 0; i < ring.size(); ++i) {
        edges_[--first_[ring[i]]] = {ring[(i + 1) % ring.size()], ring[(i + 2) % ring.size()]};
      }
    }
    for (std::size_t id = 0; id < point_count; ++id) {
      std::ranges::sort(edges_.begin() + first_[id], edges_.begin() + first_[id + 1], {}, &Edge::to);
    }
  }

  [[nodiscard]] std::size_t vertex_count() const { return vertex_count_; }

  [[nodiscard]] std::span<const Edge> leaving(std::size_t from) const {
    return std::span(edges_).subspan(first_[from], first_[from + 1] - first_[from]);
  }

  [[nodiscard]] std::span<const Edge> between(Id from, Id to) const {
    return std::ranges::equal_range(leaving(from), to, {}, &Edge::to);
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Edge> edges_;
  std::size_t vertex_count_ = 0;
};

class SurfaceCheck {
 public:
  SurfaceCheck(const Hull& hull, std::span<const Point3> points)
      : hull_(&hull), points_(points), edges_(hull, points.size()) {}

  [[nodiscard]] std::string fault() const {
    std::string fault = detail::first_fault(points_.size(), [&](std::size_t id) { return closure_fault(id); });
    if (!fault.empty()) return fault;
    if (edges_.vertex_count() + hull_->facet_count() != 2 + hull_->corners.size() / 2) return "Euler's formula fails";
    const std::span<const Id> base = hull_->facet(0);
    const Id apex = edges_.between(base[1], base[0]).front().then;
    fault = detail::first_fault(hull_->facet_count(), [&](std::size_t i) {
      const std::string cause = facet_fault(hull_->facet(i), apex, i == 0);
      return cause.empty() ? "" : "facet " + std::to_string(i) + " " + cause;
    });
    if (!fault.empty()) return fault;
    return detail::first_fault(points_.size(), [&](std::size_t id) {
      return edges_.leaving(id).empty() || side(base[0], base[1], base[2], id) <= 0 ? "" : "the surface wraps twice";
    });
  }

 private:
  [[nodiscard]] int side(Id a, Id b, Id c, std::size_t of) const {
    return orientation(points_[a], points_[b], points_[c], points_[of]);
  }

  /// Checks that every edge that leaves this point has exactly one edge in the opposite direction.
  [[nodiscard]] std::string closure_fault(Id from) const {
    for (const EdgeTable::Edge& edge : edges_.leaving(from)) {
      if (edges_.between(edge.to, from).size() == 1) continue;
      return "the surface is not closed at the edge " + std::to_string(from) + " " + std::to_string(edge.to);
    }
    return "";
  }

  /// Checks that a facet is planar and strictly convex, faces away from the tetrahedron, and is strictly convex at each
  /// of its edges. `apex` is the tetrahedron's fourth corner, and `is_base` says whether this is the first facet.
  [[nodiscard]] std::string facet_fault(std::span<const Id> ring, Id apex, bool is_base) const {
    for (std::size_t i = 3; i < ring.size(); ++i) {
      if (side(ring[0], ring[1], ring[2], ring[i]) != 0) return "is not planar";
    }
    const std::span<const Id> base = hull_->facet(0);
    std::optional<Id> below;
    for (const Id corner : {base[0], base[1], base[2], apex}) {
      if (corner == apex && !is_base && !below) return "lies on the first";
      const int where = side(ring[0], ring[1], ring[2], corner);
      if (where > 0) return "faces inward";
      if (where < 0) below = corner;
    }
    if (!below || detail::lowest_corners(ring, points_) != 1) return "is no convex polygon";
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Id a = ring[i];
      const Id b = ring[(i + 1) % ring.size()];
      const Id c = ring[(i + 2) % ring.size()];
      if (side(a, b, c, *below) >= 0) return "is not strictly convex at " + std::to_string(b);
      const int bend = side(a, b, c, edges_.between(b, a).front().then);
      if (bend >= 0) return bend == 0 ? "is coplanar with a neighbour" : "has a concave edge";
    }
    return "";
  }

  const Hull* hull_;
  std::span<const Point3> points_;
  EdgeTable edges_;
};

}  // namespace

std::string detail::surface_fault(const Hull& hull, std::span<const Point3> points) {
  return SurfaceCheck(hull, points).fault();
}

}  // namespace geobound
