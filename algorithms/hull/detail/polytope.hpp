/// A convex polytope, stored as a doubly connected edge list, which grows by one outside point at a time. Facets are
/// convex polygons: a new triangle that is coplanar with its neighbour is merged into that neighbour, and a vertex that
/// is then no longer a corner is removed. Attaching a point takes time linear in the number of edges of the facets that
/// it sees.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/insertion_order.hpp"

namespace geobound::detail {

class Polytope {
 public:
  using FacetId = std::uint32_t;

  /// A triangle that attach() created, and the two old facets that met in its horizon edge: the apex saw `removed`, and
  /// did not see `neighbour`.
  struct Created {
    FacetId facet;
    FacetId removed;
    FacetId neighbour;
  };

  /// Starts as kTetrahedron, with the facets 0 to 3. The points must outlive the polytope.
  explicit Polytope(std::span<const Point3> points) : points_(points) {
    edges_.reserve(6 * points.size());
    facets_.reserve(2 * points.size());
    std::array<std::array<EdgeId, 4>, 4> between{};
    for (Id from = 0; from < 4; ++from) {
      for (Id to = 0; to < from; ++to) between[to][from] = twin(between[from][to] = new_edge(from, to));
    }
    for (const auto& [a, b, c] : kTetrahedron) new_triangle(between[a][b], between[b][c], between[c][a]);
  }

  /// All facet ids are less than this. The id of a removed facet is used again by a later call of attach().
  [[nodiscard]] std::size_t facet_slots() const { return facets_.size(); }
  [[nodiscard]] bool exists(FacetId facet) const { return !facets_[facet].is_removed; }

  void prefetch_facet(FacetId facet) const { prefetch_line(&facets_[facet]); }

  [[nodiscard]] Plane plane(FacetId facet) const {
    const auto& [a, b, c] = facets_[facet].spanning;
    return {points_[a], points_[b], points_[c]};
  }

  /// Deletes the visible facets, and joins each edge of their horizon to the apex. `visible` must list all facets that
  /// the apex sees, and must not be empty. Returns the new triangles, except for those that were merged into a coplanar
  /// neighbour. The result is valid until the next call.
  std::span<const Created> attach(Id apex, std::span<const FacetId> visible, Counter auto& ops) {
    for (const FacetId facet : visible) facets_[facet].is_removed = true;
    trace_horizon(release_inner_edges(visible, ops), ops);
    spokes_.clear();
    for (const EdgeId edge : horizon_) spokes_.push_back(new_edge(edges_[edge].origin, apex));
    created_.clear();
    for (std::size_t i = 0; i < horizon_.size(); ++i) {
      cover(horizon_[i], spokes_[i + 1 < spokes_.size() ? i + 1 : 0], twin(spokes_[i]));
    }
    if (created_.size() < horizon_.size()) {
      for (const EdgeId spoke : spokes_) remove_origin_unless_extreme(spoke);
    }
    free_facets_.insert(free_facets_.end(), visible.begin(), visible.end());
    return created_;
  }

  /// Returns a facet that shares an edge with this one and for which is_wanted(id) is true, if there is one.
  [[nodiscard]] std::optional<FacetId> find_neighbour(FacetId facet, const auto& is_wanted) const {
    EdgeId edge = facets_[facet].edge;
    do {
      __builtin_prefetch(&edges_[edges_[edge].previous]);
      if (is_wanted(edges_[twin(edge)].facet)) return edges_[twin(edge)].facet;
      edge = edges_[edge].next;
    } while (edge != facets_[facet].edge);
    return std::nullopt;
  }

  /// The current facets. shape["created"] counts all facets that were ever created, including the first four.
  [[nodiscard]] Hull hull(Counter auto& ops) const {
    Hull hull{.dimension = 3, .shape = {{"created", static_cast<double>(facets_created_)}}};
    hull.corners.reserve(edges_.size());
    hull.starts.reserve(facets_.size() + 1);
    for (const Facet& facet : facets_) {
      if (facet.is_removed) continue;
      if (facet.has_grown) {
        for_each_edge(facet, [&](EdgeId edge) { hull.corners.push_back(edges_[edge].origin); });
      } else {
        hull.corners.insert(hull.corners.end(), facet.spanning.begin(), facet.spanning.end());
      }
      hull.end_facet();
    }
    ops.add(hull.corners.size());
    return hull;
  }

 private:
  using EdgeId = std::uint32_t;

  /// One direction of an edge. The half-edges of a facet form a ring, counter-clockwise seen from outside.
  struct HalfEdge {
    Id origin;
    EdgeId next;
    EdgeId previous;
    FacetId facet;
  };

  struct Facet {
    EdgeId edge;                 // Any half-edge of its ring.
    std::array<Id, 3> spanning;  // The triangle that it was created as, which defines its plane.
    bool is_removed;
    bool has_grown;  // Whether a coplanar triangle was merged into it.
  };

  /// The opposite direction of the same edge. The two are stored side by side, at 2i and 2i + 1.
  static EdgeId twin(EdgeId edge) { return edge ^ 1; }

  /// Returns the index of `size` free elements of `slots`: released ones if there are any, or else new ones at the end.
  static std::uint32_t take_slot(auto& slots, Buffer<std::uint32_t>& released, std::size_t size) {
    if (released.empty()) {
      slots.resize(slots.size() + size);
      return static_cast<std::uint32_t>(slots.size() - size);
    }
    const std::uint32_t slot = released.back();
    released.pop_back();
    return slot;
  }

  EdgeId new_edge(Id from, Id to) {
    const EdgeId edge = take_slot(edges_, free_edges_, 2);
    edges_[edge].origin = from;
    edges_[twin(edge)].origin = to;
    return edge;
  }

  FacetId new_triangle(EdgeId a, EdgeId b, EdgeId c) {
    const FacetId facet = take_slot(facets_, free_facets_, 1);
    facets_[facet] = {a, {edges_[a].origin, edges_[b].origin, edges_[c].origin}, false, false};
    edges_[a] = {edges_[a].origin, b, c, facet};
    edges_[b] = {edges_[b].origin, c, a, facet};
    edges_[c] = {edges_[c].origin, a, b, facet};
    ++facets_created_;
    return facet;
  }

  /// Puts `second` after `first`, in the facet of `first`.
  void link(EdgeId first, EdgeId second) {
    edges_[first].next = second;
    edges_[second].previous = first;
    edges_[second].facet = edges_[first].facet;
    facets_[edges_[first].facet].edge = first;
  }

  void for_each_edge(const Facet& facet, const auto& visit) const {
    EdgeId edge = facet.edge;
    do {
      visit(edge);
      edge = edges_[edge].next;
    } while (edge != facet.edge);
  }

  /// For a half-edge of a visible facet: whether the facet on its other side stays.
  [[nodiscard]] bool is_on_horizon(EdgeId edge) const { return exists(edges_[twin(edge)].facet); }

  /// Frees the edges between two visible facets. Returns one of the other half-edges, which form the horizon.
  EdgeId release_inner_edges(std::span<const FacetId> visible, Counter auto& ops) {
    EdgeId on_horizon = 0;
    for (const FacetId facet : visible) {
      for_each_edge(facets_[facet], [&](EdgeId edge) {
        ops.add();
        if (is_on_horizon(edge)) {
          on_horizon = edge;
        } else if (edge < twin(edge)) {
          free_edges_.push_back(edge);
        }
      });
    }
    return on_horizon;
  }

  /// Lists the horizon in order in horizon_. From the end of one horizon edge, the walk turns around that vertex,
  /// across the inner edges, until it meets the next horizon edge.
  void trace_horizon(EdgeId first, Counter auto& ops) {
    horizon_.clear();
    EdgeId edge = first;
    do {
      ops.add();
      if (is_on_horizon(edge)) {
        horizon_.push_back(edge);
        edge = edges_[edge].next;
      } else {
        edge = edges_[twin(edge)].next;
      }
    } while (edge != first);
  }

  /// Joins the horizon edge `base` to the apex. `up` runs from the end of `base` to the apex, and `down` from the apex
  /// to its start. If the apex lies in the plane of the facet behind `base`, that facet is extended to the apex.
  /// Otherwise the three half-edges become a new triangle.
  void cover(EdgeId base, EdgeId up, EdgeId down) {
    const HalfEdge behind = edges_[twin(base)];
    const auto& [a, b, c] = facets_[behind.facet].spanning;
    if (orientation(points_[a], points_[b], points_[c], points_[edges_[down].origin]) != 0) {
      const FacetId removed = edges_[base].facet;
      created_.push_back({new_triangle(base, up, down), removed, behind.facet});
      return;
    }
    link(behind.previous, up);
    link(up, down);
    link(down, behind.next);
    facets_[behind.facet].has_grown = true;
    free_edges_.push_back(base);
  }

  /// After merging, the horizon vertex at which this spoke starts may no longer be a corner. Then it is removed. Either
  /// the spoke is its only edge, so it lies inside a facet, or it has two edges, so it lies inside a longer edge that
  /// ends at the apex.
  void remove_origin_unless_extreme(EdgeId spoke) {
    const HalfEdge up = edges_[spoke];
    const HalfEdge down = edges_[twin(spoke)];
    if (up.previous == twin(spoke)) {
      link(down.previous, up.next);
    } else if (up.previous == twin(down.next)) {
      edges_[down.next].origin = down.origin;
      link(up.previous, up.next);
      link(down.previous, down.next);
    } else {
      return;
    }
    free_edges_.push_back(spoke);
  }

  std::span<const Point3> points_;
  Buffer<HalfEdge> edges_;
  Buffer<Facet> facets_;
  Buffer<EdgeId> free_edges_;
  Buffer<FacetId> free_facets_;
  std::size_t facets_created_ = 0;
  std::vector<EdgeId> horizon_;
  std::vector<EdgeId> spokes_;  // From the origin of each edge of the horizon to the apex.
  std::vector<Created> created_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Polytope);
