/// The search structure of a trapezoidal map (see trapezoid_map.hpp). It has three kinds of node:
///
/// - an x-node names a vertex, and asks whether the point is right of that vertex;
/// - a y-node names an edge, and asks whether the point is above that edge;
/// - a leaf stands for a trapezoid.
///
/// A query starts at the root and follows the answers to a leaf. Each trapezoid has one leaf, but several paths may
/// lead to it, so the structure is a directed acyclic graph (DAG) and not a tree.
#pragma once

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/location/detail/lock_step_descent.hpp"
#include "geobound/algorithms/location/detail/planar_graph.hpp"

namespace geobound {

/// Finds the edges directly below and above a point. A TrapezoidBuilder makes the nodes, and a TrapezoidMap owns them.
///
/// Requires: at least one node, segments that run from left to right, and finite coordinates.
/// Throws: nothing.
/// Bounds: a query takes one step for each inner node on its path. TrapezoidMap says how long the paths are.
///
/// Example:
///
///     const SearchDag dag{.vertices = {{0, 0}, {4, 0}},
///                         .segments = {{{0, 0}, {4, 0}}},
///                         .nodes = {{SearchDag::kVertex, 0, {1, 2}},        // 0: right of vertex 0?
///                                   {SearchDag::kNone, 0, {kNoId, kNoId}},  // 1: the trapezoid on the left
///                                   {SearchDag::kVertex, 1, {3, 4}},        // 2: right of vertex 1?
///                                   {SearchDag::kEdge, 0, {5, 6}},          // 3: above edge 0?
///                                   {SearchDag::kNone, 0, {kNoId, kNoId}},  // 4: the trapezoid on the right
///                                   {SearchDag::kNone, 0, {kNoId, 0}},      // 5: the trapezoid below the edge
///                                   {SearchDag::kNone, 0, {0, kNoId}}}};    // 6: the trapezoid above the edge
///     OperationCounter steps;
///     const Location location = dag.locate({1, 5}, steps);  // Visits the nodes 0, 2, 3 and 6.
///     assert(location.below == 0 && location.above == kNoId && steps.work() == 3);
struct SearchDag {
  /// What a node compares the point with: kVertex in an x-node, kEdge in a y-node, and kNone in a leaf.
  enum Test : std::uint8_t { kVertex, kEdge, kNone };

  struct Node {
    Id test : 2;
    Id key : 30;  // A position in `vertices` for an x-node, and in `segments` for a y-node.
    /// The nodes to go to for "no" (left, or below) and for "yes" (right, or above). A leaf has no children, and keeps
    /// the edges below and above its trapezoid here instead.
    std::array<Id, 2> children;

    [[nodiscard]] bool is_leaf() const { return test == Test::kNone; }
  };

  Buffer<Point2> vertices;
  Buffer<Segment> segments;  // One for each edge.
  Buffer<Node> nodes;        // The root is nodes[0].

  /// Walks from the root to a leaf. Counts one operation for each inner node on the path.
  [[nodiscard]] Location locate(const Point2& point, Counter auto& ops) const {
    Location location;
    Id at = 0;
    for (; !nodes[at].is_leaf(); ops.add()) at = step(nodes[at], point, location);
    return with_edges_of_leaf(at, location);
  }

  /// Sets locations[i] to locate(points[i]) for at most kGroupSize points, faster than separate calls on a large DAG.
  void locate_group(std::span<const Point2> points, std::span<Location> locations, Counter auto& ops) const {
    std::array<Id, kGroupSize> at{};
    std::fill_n(locations.begin(), points.size(), Location{});
    descend(std::span(at).first(points.size()), ops,
            [&](std::size_t i, const Node& node) { return step(node, points[i], locations[i]); });
    for (std::size_t i = 0; i < points.size(); ++i) locations[i] = with_edges_of_leaf(at[i], locations[i]);
  }

  /// Moves each of at most kGroupSize searches from its node at[i] down to a leaf. child_for(i, node) returns the child
  /// that search i goes to.
  void descend(std::span<Id> at, Counter auto& ops, const auto& child_for) const {
    detail::descend_in_lock_step(*this, at, ops, child_for);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(vertices, segments, nodes); }

 private:
  /// Answers the question of an inner node, and returns the child to go to. A point that lies exactly on the node's
  /// edge or vertex gets the answer "yes", and `location` records the hit.
  [[nodiscard]] Id step(const Node& node, const Point2& point, Location& location) const {
    if (node.test == Test::kEdge) {  // A y-node.
      const int side = side_of(segments[node.key], point);
      location.on_edge |= side == 0;
      return node.children[side >= 0 ? 1 : 0];
    }
    // An x-node. Of two points with equal x, the higher one counts as further right: this is the shear.
    const Point2& vertex = vertices[node.key];
    if (point[0] != vertex[0]) return node.children[point[0] > vertex[0] ? 1 : 0];
    if (point[1] == vertex[1]) location.vertex = node.key;
    return node.children[point[1] >= vertex[1] ? 1 : 0];
  }

  [[nodiscard]] Location with_edges_of_leaf(Id leaf, Location location) const {
    location.below = nodes[leaf].children[0];
    location.above = nodes[leaf].children[1];
    return location;
  }
};

}  // namespace geobound
