/// Builds a trapezoidal map one edge at a time (Mulmuley 1990, Seidel 1991). The search DAG finds the trapezoid where
/// the edge starts, and neighbour links the others that it crosses. Each is replaced by pieces above and below the
/// edge, and its leaf by a test against the edge. Pieces merge where the edge cuts a wall off from its vertex.
#pragma once

#include "geobound/algorithms/location/search_dag.hpp"

namespace geobound {

class TrapezoidBuilder {
 public:
  /// `dag` has the vertices and segments of these edges, and gets its nodes.
  TrapezoidBuilder(SearchDag& dag, std::span<const detail::Edge> edges) : dag_(&dag), edges_(edges) {
    dag.nodes.clear();
    dag.nodes.reserve(kUsualNodesPerEdge * edges.size() + 1);
    trapezoids_.reserve(edges.size() + dag.vertices.size() + 4);
    create({kNoId, kNoId}, kNoId, kNoId);
  }

  /// Gives up, and returns false, once there are more than `most_nodes`. A leaf turns into an inner node in place, so a
  /// search can pause at one and go on later. That lets a whole round of edges search in parallel, and in groups.
  template <Counter C>
  bool insert_all(std::span<const Id> order, std::size_t most_nodes, C& ops) {
    for (std::size_t done = 0; done < order.size();) {
      const std::span round = order.subspan(done, std::min(done / 8 + 1, order.size() - done));
      Buffer<Id> paused(round.size(), 0);
      parallel_blocks(round.size(), 1024, ops, [&](std::size_t begin, std::size_t end, C& branch) {
        for_each_group(round.subspan(begin, end - begin), [&](std::size_t offset, std::span<const Id> group) {
          dag_->descend(std::span(paused).subspan(begin + offset, group.size()), branch,
                        [&](std::size_t i, const Node& node) { return child_for(group[i], node); });
        });
      });
      for (std::size_t i = 0; i < round.size(); ++i) {
        prefetch_ahead(round.subspan(i), std::span(paused).subspan(i));
        insert(round[i], paused[i], ops);
        if (dag_->nodes.size() > most_nodes) return false;
      }
      done += round.size();
    }
    return true;
  }

  [[nodiscard]] std::size_t trapezoid_count() const { return trapezoids_.size() - unused_.size(); }

  /// Of the map inside a bounding box: the box's corners, the vertices in use, and the far end of every wall.
  [[nodiscard]] std::size_t vertex_count() const {
    std::vector<bool> used(dag_->vertices.size());
    std::size_t walls = 0;
    for (const Node& node : dag_->nodes) {
      if (node.test == Test::kVertex) used[node.key] = true;
      if (!node.is_leaf()) continue;
      for (const Id neighbour : trapezoids_[node.children[0]].after) walls += neighbour != kNoId ? 1 : 0;
    }
    return 4 + walls + static_cast<std::size_t>(std::count(used.begin(), used.end(), true));
  }

  /// Makes the DAG stand alone. Nothing may follow.
  void finish(Counter auto& ops) {
    parallel_for(dag_->nodes.size(), ops, [&](std::size_t i) {
      if (Node& node = dag_->nodes[i]; node.is_leaf()) node.children = trapezoids_[node.children[0]].edges;
    });
  }

 private:
  using Node = SearchDag::Node;
  using Test = SearchDag::Test;
  using Pair = std::array<Id, 2>;  // Lower, then upper.

  static constexpr std::size_t kUsualNodesPerEdge = 10;

  /// Each vertex has a wall below it and one above it, and a wall has one trapezoid on either side.
  struct Trapezoid {
    Pair edges;
    Id left;  // Vertices; kNoId where it is unbounded.
    Id right;
    Pair before;  // Across the two walls of `left`; kNoId where an edge takes the wall's place.
    Pair after;
    Id leaf;
  };

  /// Looks for the trapezoid in which an edge starts. Edges that start at one vertex are told apart by their slope.
  [[nodiscard]] Id child_for(Id edge, const Node& node) const {
    if (node.test == Test::kVertex) return node.children[edges_[edge].from >= node.key ? 1 : 0];
    const Segment& segment = dag_->segments[edge];
    const Segment& other = dag_->segments[node.key];
    return node.children[side_of(other, segment.from == other.from ? segment.to : segment.from) >= 0 ? 1 : 0];
  }

  void prefetch_ahead(std::span<const Id> edges, std::span<const Id> paused) const {
    if (edges.size() <= 8) return;
    prefetch(&dag_->nodes[paused[8]]);
    prefetch(&dag_->segments[edges[8]]);
    prefetch(&edges_[edges[8]]);
    if (const Node& node = dag_->nodes[paused[4]]; node.is_leaf()) prefetch(&trapezoids_[node.children[0]]);
    if (const Node& node = dag_->nodes[paused[2]]; node.is_leaf()) {
      const Trapezoid& trapezoid = trapezoids_[node.children[0]];
      for (const Id neighbour : {trapezoid.before[0], trapezoid.before[1], trapezoid.after[0], trapezoid.after[1]}) {
        if (neighbour != kNoId) prefetch(&trapezoids_[neighbour]);
      }
    }
  }

  void insert(Id edge, Id at, Counter auto& ops) {
    const auto [from, to] = edges_[edge];
    if (from == to) return;
    for (; !dag_->nodes[at].is_leaf(); ops.add()) at = child_for(edge, dag_->nodes[at]);
    const Id first = dag_->nodes[at].children[0];
    const Id under = trapezoids_[first].edges[0];
    if (trapezoids_[first].left == from && under != kNoId && edges_[under] == edges_[edge]) return;

    Trapezoid old = take(first);
    if (old.left != from) {
      const Id rest = create(old.edges, old.left, from);
      link(old.before, {rest, rest});
      old.before = {rest, rest};
      old.leaf = split_off(old.leaf, from, rest, 0);
    }
    Pair pieces{create({old.edges[0], edge}, from, to), create({edge, old.edges[1]}, from, to)};
    link(old.before, pieces);
    for (; old.right < to; ops.add()) {
      dag_->nodes[old.leaf] = edge_test(edge, pieces);
      old = cross_wall(edge, old, pieces);
    }
    if (old.right != to) {
      const Id rest = create(old.edges, to, old.right);
      link({rest, rest}, old.after);
      old.after = {rest, rest};
      old.leaf = split_off(old.leaf, to, rest, 1);
    }
    link(pieces, old.after);
    dag_->nodes[old.leaf] = edge_test(edge, pieces);
    ops.add();
  }

  /// Follows the edge into the next trapezoid. The piece on the vertex's side ends; the other one goes on.
  Trapezoid cross_wall(Id edge, const Trapezoid& old, Pair& pieces) {
    const std::size_t side = side_of(dag_->segments[edge], dag_->vertices[old.right]) > 0 ? 1 : 0;
    const Trapezoid next = take(old.after[1 - side]);
    Pair bounds{edge, edge};
    bounds[side] = next.edges[side];
    const Id ended = std::exchange(pieces[side], create(bounds, old.right, edges_[edge].to));
    trapezoids_[ended].right = old.right;
    link(side, ended, old.after[side]);
    link(side, next.before[side], pieces[side]);
    link(1 - side, ended, pieces[side]);
    return next;
  }

  /// Turns a leaf into a test against a vertex, with `rest` on one side. Returns a new node for the other side.
  Id split_off(Id leaf, Id vertex, Id rest, std::size_t side) {
    const Id other = add_node({});
    Pair children{other, other};
    children[side] = trapezoids_[rest].leaf;
    dag_->nodes[leaf] = {Test::kVertex, vertex, children};
    return other;
  }

  [[nodiscard]] Node edge_test(Id edge, const Pair& pieces) const {
    return {Test::kEdge, edge, {trapezoids_[pieces[0]].leaf, trapezoids_[pieces[1]].leaf}};
  }

  void link(std::size_t wall, Id left, Id right) {
    if (left != kNoId) trapezoids_[left].after[wall] = right;
    if (right != kNoId) trapezoids_[right].before[wall] = left;
  }

  void link(const Pair& left, const Pair& right) {
    for (std::size_t wall = 0; wall < 2; ++wall) link(wall, left[wall], right[wall]);
  }

  Id add_node(const Node& node) {
    if (dag_->nodes.size() == kNoId) throw LimitExceeded("the search DAG needs more than 2^32 nodes");
    dag_->nodes.push_back(node);
    return static_cast<Id>(dag_->nodes.size() - 1);
  }

  /// Until finish(), a leaf names its trapezoid.
  Id create(const Pair& edges, Id left, Id right) {
    if (unused_.empty()) {
      unused_.push_back(static_cast<Id>(trapezoids_.size()));
      trapezoids_.emplace_back();
    }
    const Id id = unused_.back();
    unused_.pop_back();
    trapezoids_[id] = {edges, left, right, {kNoId, kNoId}, {kNoId, kNoId}, add_node({Test::kNone, 0, {id, id}})};
    return id;
  }

  Trapezoid take(Id id) {
    unused_.push_back(id);
    return trapezoids_[id];
  }

  SearchDag* dag_;
  std::span<const detail::Edge> edges_;
  Buffer<Trapezoid> trapezoids_;
  std::vector<Id> unused_;
};

}  // namespace geobound
