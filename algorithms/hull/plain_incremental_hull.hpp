/// The randomised incremental convex hull (Clarkson and Shor 1989), step by step as CONVEXHULL in de Berg et al.,
/// chapter 11. Start with a tetrahedron, and add the other points in random order. A point outside the current hull
/// sees some of its facets, and the boundary of those facets is the point's horizon. Delete the visible facets, and
/// join each edge of the horizon to the point with a new triangle.
///
/// A point and a facet that it sees are in conflict. The conflict graph stores all such pairs, so the visible facets
/// are looked up and never searched for. A point in the plane of a facet does not see that facet.
#pragma once

#include <algorithm>
#include <iterator>
#include <ranges>

#include "geobound/algorithms/hull/detail/polytope.hpp"

namespace geobound {
namespace detail {

/// The bipartite graph with the facets of the current hull on one side, and the points yet to be inserted on the other.
/// An arc is stored at both of its ends. Each copy knows where the other is, so an arc is deleted in O(1) time.
class PlainConflictGraph {
 public:
  using FacetId = Polytope::FacetId;

  explicit PlainConflictGraph(std::size_t point_count) : arcs_of_point_(point_count) {}

  /// Pconflict(f): the points that see the facet, in ascending order.
  [[nodiscard]] auto points_seeing(FacetId facet) const {
    return std::views::transform(arcs_of_facet_[facet], &Arc::to);
  }

  /// Fconflict(p): the facets that the point sees, in any order.
  [[nodiscard]] auto facets_seen_by(Id point) const { return std::views::transform(arcs_of_point_[point], &Arc::to); }

  /// Adds a node for the facet, with an arc to each of the points, which must be in ascending order.
  void add_facet(FacetId facet, std::span<const Id> points) {
    if (facet >= arcs_of_facet_.size()) arcs_of_facet_.resize(facet + 1);
    Buffer<Arc>& arcs = arcs_of_facet_[facet];
    arcs.resize(points.size());
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      Buffer<Arc>& arcs_back = arcs_of_point_[points[i]];
      arcs[i] = {.to = points[i], .twin = static_cast<std::uint32_t>(arcs_back.size())};
      arcs_back.push_back({.to = facet, .twin = i});
    }
  }

  /// Deletes the facet's node and its arcs. In the list of each point, the last arc moves into the gap.
  void remove_facet(FacetId facet, Counter auto& ops) {
    for (const Arc arc : arcs_of_facet_[facet]) {
      Buffer<Arc>& arcs_back = arcs_of_point_[arc.to];
      const Arc last = arcs_back.back();
      arcs_back[arc.twin] = last;
      arcs_of_facet_[last.to][last.twin].twin = arc.twin;
      arcs_back.pop_back();
    }
    ops.add(1 + arcs_of_facet_[facet].size());
    arcs_of_facet_[facet] = Buffer<Arc>();
  }

  /// Deletes the node of a point that has no arcs left.
  void remove_point(Id point) { arcs_of_point_[point] = Buffer<Arc>(); }

 private:
  struct Arc {
    std::uint32_t to;    // The node at the other end: a point in a facet's list, and a facet in a point's list.
    std::uint32_t twin;  // The position of this arc in the list of that node.
  };

  Buffer<Buffer<Arc>> arcs_of_facet_;
  Buffer<Buffer<Arc>> arcs_of_point_;
};

/// The main loop of CONVEXHULL. hull_by_insertion() has done the steps before it: the points are distinct and in the
/// order of their insertion, and the first four form a tetrahedron.
Hull insert_in_order(std::span<const Point3> points, Counter auto& ops) {
  using FacetId = Polytope::FacetId;
  Polytope polytope(points);
  PlainConflictGraph conflicts(points.size());

  // Gives a new facet its node in the graph, with an arc to each of the candidates that sees the facet.
  Buffer<Id> candidates;
  const auto add_conflicts_of = [&](FacetId facet) {
    const Plane plane = polytope.plane(facet);
    ops.add(1 + candidates.size());
    std::erase_if(candidates, [&](Id point) { return !plane.is_seen_from(points[point]); });
    conflicts.add_facet(facet, candidates);
  };

  // Initialise the conflict graph: test all other points against the four facets of the tetrahedron.
  for (FacetId facet = 0; facet < 4; ++facet) {
    candidates.clear();
    for (Id point = 4; point < points.size(); ++point) candidates.push_back(point);
    add_conflicts_of(facet);
  }

  for (Id point = 4; point < points.size(); ++point) {
    // A point that sees no facet is inside the hull or on its boundary, and changes nothing.
    const auto seen = conflicts.facets_seen_by(point);
    const std::vector<FacetId> visible(seen.begin(), seen.end());
    ops.add(1 + visible.size());

    if (!visible.empty()) {
      // attach() deletes the visible facets, walks along the horizon, and joins each of its edges to the point. A
      // triangle that is coplanar with the facet behind its edge is merged into that facet. The merged facet keeps
      // its plane and therefore its conflicts, so attach() returns only the triangles that were not merged.
      for (const Polytope::Created& created : polytope.attach(point, visible, ops)) {
        // A point that sees the new triangle saw at least one of the two old facets that met in its horizon edge.
        candidates.clear();
        std::ranges::set_union(conflicts.points_seeing(created.removed), conflicts.points_seeing(created.neighbour),
                               std::back_inserter(candidates));
        std::erase(candidates, point);  // It is a corner of the new triangle.
        add_conflicts_of(created.facet);
      }
    }

    // Delete the nodes of the visible facets and of the point, together with their arcs.
    for (const FacetId facet : visible) conflicts.remove_facet(facet, ops);
    conflicts.remove_point(point);
  }
  return polytope.hull(ops);
}

}  // namespace detail

/// Computes the convex hull of points in space. A point's id is its position in the input. Points may be repeated,
/// collinear or coplanar. The seed chooses the order of insertion, and canonical(hull) does not depend on it.
/// `hull.shape["created"]` is the number of facets that were ever created, if the hull has dimension 3.
///
/// Requires: finite coordinates.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: time and space O(n log n), and at most 6n - 20 facets created, all expected and on any input.
///
/// Example:
///
///     const std::vector<Point3> points{{0, 0, 0}, {4, 0, 0}, {1, 1, 1}, {0, 4, 0}, {0, 0, 4}};
///     const Hull hull = PlainIncrementalHull::hull(points);
///     assert(hull.dimension == 3 && hull.facet_count() == 4);
///     assert(hull.vertices() == Buffer<Id>({0, 1, 3, 4}));  // Point 2 is inside.
struct PlainIncrementalHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, seed, ops,
                                     [&](auto points) { return detail::insert_in_order(points, ops); });
  }
};

/// PlainIncrementalHull without the shuffle: it inserts the points in the order of the input, and ignores the seed.
/// It exists to show that the random order is needed.
///
/// Requires: finite coordinates.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: in the worst order, time O(n^3), space O(n^2), and about n^2 / 2 facets created.
///
/// Example:
///
///     const std::vector<Point3> points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}};
///     const Hull hull = PlainUnshuffledHull::hull(points);
///     assert(hull.shape.at("created") == 4 + 3);  // The last point replaces one facet by three.
struct PlainUnshuffledHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed /*seed*/ = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, std::nullopt, ops,
                                     [&](auto points) { return detail::insert_in_order(points, ops); });
  }
};

}  // namespace geobound
