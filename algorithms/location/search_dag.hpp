/// The search structure of a trapezoidal map. An inner node asks whether a point is right of a vertex, or above an
/// edge; a leaf is a trapezoid. Many paths may lead to one node.
#pragma once

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/location/detail/planar_graph.hpp"

namespace geobound {

struct SearchDag {
  enum Test : std::uint8_t { kVertex, kEdge, kNone };

  struct Node {
    Id test : 2;
    Id key : 30;
    /// For "no" and for "yes". A leaf has the edges below and above its trapezoid here.
    std::array<Id, 2> children;

    [[nodiscard]] bool is_leaf() const { return test == Test::kNone; }
  };

  Buffer<Point2> vertices;
  Buffer<Segment> segments;
  Buffer<Node> nodes;  // The root is the first.

  /// Counts one operation for each inner node on the path.
  [[nodiscard]] Location locate(const Point2& point, Counter auto& ops) const {
    Location location;
    Id at = 0;
    for (; !nodes[at].is_leaf(); ops.add()) at = step(nodes[at], point, location);
    return arrive(at, location);
  }

  /// At most kGroupSize points, in lock step.
  void locate_group(std::span<const Point2> points, std::span<Location> locations, Counter auto& ops) const {
    std::array<Id, kGroupSize> at{};
    std::fill_n(locations.begin(), points.size(), Location{});
    descend(std::span(at).first(points.size()), ops,
            [&](std::size_t i, const Node& node) { return step(node, points[i], locations[i]); });
    for (std::size_t i = 0; i < points.size(); ++i) locations[i] = arrive(at[i], locations[i]);
  }

  /// Moves at most kGroupSize searches down to their leaves; child_for(i, node) makes one step of search i. A step
  /// needs the node and then its vertex or segment, and all searches wait for each of the two together.
  void descend(std::span<Id> at, Counter auto& ops, const auto& child_for) const {
    std::array<std::uint8_t, kGroupSize> active{};
    for (std::size_t i = 0; i < at.size(); ++i) active[i] = static_cast<std::uint8_t>(i);
    for (std::size_t count = at.size(); count > 0;) {
      // Sorted by their test, so that the branch on it is predicted.
      std::array<std::uint8_t, kGroupSize> at_edges;
      std::size_t vertex_count = 0;
      std::size_t edge_count = 0;
      for (const std::uint8_t i : std::span(active).first(count)) {
        const Node& node = nodes[at[i]];
        const std::array needed{hinted_address(vertices.data(), node.key), hinted_address(segments.data(), node.key)};
        __builtin_prefetch(needed[node.test == Test::kEdge ? 1 : 0]);
        active[vertex_count] = i;
        at_edges[edge_count] = i;
        vertex_count += node.test == Test::kVertex ? 1 : 0;
        edge_count += node.test == Test::kEdge ? 1 : 0;
      }
      std::copy_n(at_edges.begin(), edge_count, active.begin() + vertex_count);
      count = vertex_count + edge_count;
      for (const std::uint8_t i : std::span(active).first(count)) {
        at[i] = child_for(i, nodes[at[i]]);
        prefetch(&nodes[at[i]]);
      }
      ops.add(count);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(vertices, segments, nodes); }

 private:
  [[nodiscard]] Id step(const Node& node, const Point2& point, Location& location) const {
    if (node.test == Test::kEdge) {
      const int side = side_of(segments[node.key], point);
      location.on_edge |= side == 0;
      return node.children[side >= 0 ? 1 : 0];
    }
    const Point2& vertex = vertices[node.key];
    if (point[0] != vertex[0]) return node.children[point[0] > vertex[0] ? 1 : 0];
    if (point[1] == vertex[1]) location.vertex = node.key;
    return node.children[point[1] >= vertex[1] ? 1 : 0];
  }

  [[nodiscard]] Location arrive(Id leaf, Location location) const {
    location.below = nodes[leaf].children[0];
    location.above = nodes[leaf].children[1];
    return location;
  }
};

}  // namespace geobound
