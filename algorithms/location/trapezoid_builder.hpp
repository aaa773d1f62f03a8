/// Builds a trapezoidal map and its search DAG one edge at a time (Mulmuley 1990, Seidel 1991). This is TRAPEZOIDALMAP
/// in chapter 6 of de Berg et al.; trapezoid_map.hpp introduces the terms. Here the edge s, from p to q, is inserted:
///
///     --------v--------          --------v--------
///             |                     | U  |  V |
///         A   |   B      ==>      L p====s====q R
///             |                     |    W    |
///     -----------------          -----------------
///
/// In the map, s destroys the trapezoids that it crosses, A and B. The new walls through p and q cut off L and R, and
/// s splits the rest into pieces above and below itself. The wall of v is shortened so that it ends at s, and so the
/// two pieces below s are a single trapezoid, W.
///
/// In the DAG, the leaf of each destroyed trapezoid becomes a small search among the trapezoids that replace it:
///
///     A:  right of p? --no--> L       B:  right of q? --yes--> R
///            | yes                           | no
///         above s? --yes--> U             above s? --yes--> V
///            | no                            | no
///            +-------------> W <-------------+
///
/// A trapezoid that s crosses from wall to wall gets only the y-node "above s?". One that contains all of s gets all
/// three questions, so an insertion makes no path more than three nodes longer.
#pragma once

#include "geobound/algorithms/location/detail/insertion_rounds.hpp"
#include "geobound/algorithms/location/search_dag.hpp"

namespace geobound {

/// Fills in the nodes of a SearchDag. Most programs use it through TrapezoidMap, which prepares its input.
///
/// Requires: dag.vertices are distinct and sorted by (x, y), so that comparing two vertex ids compares their points.
/// edges[i] names the two vertices of dag.segments[i], the smaller one first. Any two segments are identical, or share
/// at most an endpoint of both. The DAG and the edges outlive the builder.
/// Throws: LimitExceeded if the DAG needs 2^32 nodes, or if the memory limit is reached.
/// Bounds: expected space O(n) and time O(n log n) in a random order; O(n²) for both in the worst order.
/// Thread safety: none. One thread drives a builder, and nothing may query the DAG before finish().
///
/// Example:
///
///     SearchDag dag{.vertices = {{0, 0}, {4, 0}}, .segments = {{{0, 0}, {4, 0}}}, .nodes = {}};
///     const std::vector<detail::Edge> edges{{.from = 0, .to = 1}};
///     const std::vector<Id> order{0};
///     NoCounter ops;
///     TrapezoidBuilder builder(dag, edges);
///     builder.insert_all(order, /*most_nodes=*/100, ops);
///     assert(builder.trapezoid_count() == 4);  // Left of the edge, below it, above it, and right of it.
///     builder.finish(ops);
///     assert(dag.locate({1, 5}, ops).below == 0);
class TrapezoidBuilder {
  using Node = SearchDag::Node;
  using Test = SearchDag::Test;

  /// Two edges, trapezoids or nodes: the lower one, then the upper one.
  using Pair = std::array<Id, 2>;
  static constexpr std::size_t kLower = 0;
  static constexpr std::size_t kUpper = 1;

  /// A trapezoid is defined by two edges and two vertices, each of which is kNoId where the trapezoid is unbounded. Its
  /// left side consists of the wall below the vertex `left` and the wall above it, with one neighbour behind each wall.
  /// If the bottom or top edge starts at that vertex, one wall is missing and its neighbour is kNoId. The right side
  /// is the mirror image.
  ///
  ///                              +--- edges[kUpper] ---+
  ///     left_neighbours[kUpper]  |                     |  right_neighbours[kUpper]
  ///                     left --> o                     o <-- right
  ///     left_neighbours[kLower]  |                     |  right_neighbours[kLower]
  ///                              +--- edges[kLower] ---+
  struct Trapezoid {
    Pair edges;
    Id left;
    Id right;
    Pair left_neighbours;
    Pair right_neighbours;
    Id leaf;  // Its node in the DAG.
  };

 public:
  /// Starts with the empty map: one trapezoid that is the whole plane, and a DAG that is one leaf.
  TrapezoidBuilder(SearchDag& dag, std::span<const detail::Edge> edges) : dag_(&dag), edges_(edges) {
    constexpr std::size_t kUsualNodesPerEdge = 10;
    dag.nodes.clear();
    dag.nodes.reserve(kUsualNodesPerEdge * edges.size() + 1);
    trapezoids_.reserve(edges.size() + dag.vertices.size() + 4);
    add_trapezoid({kNoId, kNoId}, kNoId, kNoId);
  }

  /// Inserts the edges in the given order. Gives up, and returns false, once the DAG has more than `most_nodes` nodes.
  ///
  /// Read it as `for (Id edge : order) insert(edge, root)`. The helper builds the same DAG as that loop, only faster:
  /// it does most of each search in advance, and passes on the node where the search is to continue.
  template <Counter C>
  bool insert_all(std::span<const Id> order, std::size_t most_nodes, C& ops) {
    const auto search_step = [this](Id edge, const Node& node) { return child_for(edge, node); };
    return detail::insert_in_rounds(*dag_, edges_, trapezoids_, order, ops, search_step, [&](Id edge, Id start) {
      insert(edge, start, ops);
      return dag_->nodes.size() <= most_nodes;
    });
  }

  /// At most 3n + 1 for n edges.
  [[nodiscard]] std::size_t trapezoid_count() const { return trapezoids_.size() - free_slots_.size(); }

  /// The vertices that the map has when it is drawn inside a bounding box: the 4 corners of the box, the endpoints of
  /// the edges, and the far end of every wall. At most 6n + 4. Call it before finish().
  [[nodiscard]] std::size_t vertex_count() const {
    std::vector<bool> used(dag_->vertices.size());
    std::size_t walls = 0;
    for (const Node& node : dag_->nodes) {
      if (node.test == Test::kVertex) used[node.key] = true;
      if (!node.is_leaf()) continue;
      for (const Id neighbour : trapezoids_[trapezoid_of(node)].right_neighbours) walls += neighbour != kNoId ? 1 : 0;
    }
    return 4 + walls + static_cast<std::size_t>(std::count(used.begin(), used.end(), true));
  }

  /// Copies the bottom and top edge of each trapezoid into its leaf, so that the DAG can answer queries without the
  /// trapezoids. Call it once, after the last insertion.
  void finish(Counter auto& ops) {
    parallel_for(dag_->nodes.size(), ops, [&](std::size_t i) {
      if (Node& node = dag_->nodes[i]; node.is_leaf()) node.children = trapezoids_[trapezoid_of(node)].edges;
    });
  }

 private:
  /// Inserts one edge. The search for its left end begins at the node `start`.
  void insert(Id edge, Id start, Counter auto& ops) {
    const auto [from, to] = edges_[edge];
    if (from == to) return;

    // 1. Find the trapezoid in which the edge starts.
    const Id first = find_first_trapezoid(edge, start, ops);
    if (is_already_inserted(edge, trapezoids_[first])) return;
    Trapezoid old = remove_trapezoid(first);

    // 2. Draw the walls of the left end, unless an earlier edge has that vertex too. Begin a piece on either side.
    if (old.left != from) cut_off_left_part(old, from);
    Pair pieces{add_trapezoid({old.edges[kLower], edge}, from, to), add_trapezoid({edge, old.edges[kUpper]}, from, to)};
    link(old.left_neighbours, pieces);

    // 3. FOLLOWSEGMENT: walk along the edge, from neighbour to neighbour, to the trapezoid in which it ends. The walk
    // stops at an unbounded trapezoid too, because kNoId is larger than every vertex id.
    for (; old.right < to; ops.add()) {
      make_y_node(old.leaf, edge, pieces);
      old = cross_right_wall(edge, old, pieces);
    }

    // 4. Draw the walls of the right end, unless they exist already. The last two pieces end there.
    if (old.right != to) cut_off_right_part(old, to);
    link(pieces, old.right_neighbours);
    make_y_node(old.leaf, edge, pieces);
    ops.add();
  }

  /// A point query for the left end of the edge.
  [[nodiscard]] Id find_first_trapezoid(Id edge, Id at, Counter auto& ops) const {
    for (; !dag_->nodes[at].is_leaf(); ops.add()) at = child_for(edge, dag_->nodes[at]);
    return trapezoid_of(dag_->nodes[at]);
  }

  /// One step of that query. Edges may share endpoints, so there can be ties. If the left end is the vertex of an
  /// x-node, the search goes right, as the edge does. If it is also the left end of a y-node's edge, the right end
  /// decides, which puts the steeper edge above the other.
  [[nodiscard]] Id child_for(Id edge, const Node& node) const {
    if (node.test == Test::kVertex) return node.children[edges_[edge].from >= node.key ? 1 : 0];
    const Segment& segment = dag_->segments[edge];
    const Segment& other = dag_->segments[node.key];
    return node.children[side_of(other, segment.from == other.from ? segment.to : segment.from) >= 0 ? 1 : 0];
  }

  /// If an identical edge is in the map, the search has ended in the trapezoid just above that edge.
  [[nodiscard]] bool is_already_inserted(Id edge, const Trapezoid& first) const {
    const Id bottom = first.edges[kLower];
    return first.left == edges_[edge].from && bottom != kNoId && edges_[bottom] == edges_[edge];
  }

  /// Makes a trapezoid of the part of `old` that is left of the vertex (L in the picture), and an x-node of old.leaf.
  /// Afterwards, the neighbours and the leaf of `old` are those of the remaining part.
  void cut_off_left_part(Trapezoid& old, Id vertex) {
    const Id part = add_trapezoid(old.edges, old.left, vertex);
    link(old.left_neighbours, {part, part});
    old.left_neighbours = {part, part};
    const Id remainder = add_node({});
    dag_->nodes[old.leaf] = {Test::kVertex, vertex, {trapezoids_[part].leaf, remainder}};
    old.leaf = remainder;
  }

  /// The mirror image: cuts off the part that is right of the vertex (R in the picture).
  void cut_off_right_part(Trapezoid& old, Id vertex) {
    const Id part = add_trapezoid(old.edges, vertex, old.right);
    link({part, part}, old.right_neighbours);
    old.right_neighbours = {part, part};
    const Id remainder = add_node({});
    dag_->nodes[old.leaf] = {Test::kVertex, vertex, {remainder, trapezoids_[part].leaf}};
    old.leaf = remainder;
  }

  /// Follows the edge out of `old`, and removes and returns the next trapezoid. Suppose that the vertex old.right is
  /// above the edge, as v is in the picture. The edge then enters the lower right neighbour. Above the edge the wall
  /// stays, so the upper piece (U) ends and a new one (V) begins. Below the edge the wall is gone, so the lower piece
  /// (W) continues. For a vertex below the edge, upper and lower change places.
  Trapezoid cross_right_wall(Id edge, const Trapezoid& old, Pair& pieces) {
    const std::size_t vertex_side = side_of(dag_->segments[edge], dag_->vertices[old.right]) > 0 ? kUpper : kLower;
    const std::size_t other_side = 1 - vertex_side;
    const Trapezoid next = remove_trapezoid(old.right_neighbours[other_side]);

    Pair new_edges{edge, edge};
    new_edges[vertex_side] = next.edges[vertex_side];
    const Id begun = add_trapezoid(new_edges, old.right, edges_[edge].to);
    const Id ended = std::exchange(pieces[vertex_side], begun);
    trapezoids_[ended].right = old.right;

    // The two pieces take over the neighbours at the wall that the edge does not cross, and meet at the shortened one.
    link(vertex_side, ended, old.right_neighbours[vertex_side]);
    link(vertex_side, next.left_neighbours[vertex_side], begun);
    link(other_side, ended, begun);
    return next;
  }

  /// Overwrites a node with the question "above the edge?", which leads to the leaves of the two pieces.
  void make_y_node(Id node, Id edge, const Pair& pieces) {
    dag_->nodes[node] = {Test::kEdge, edge, {trapezoids_[pieces[kLower]].leaf, trapezoids_[pieces[kUpper]].leaf}};
  }

  /// Makes two trapezoids neighbours across the lower or the upper wall of a vertex. Either may be kNoId.
  void link(std::size_t wall, Id left, Id right) {
    if (left != kNoId) trapezoids_[left].right_neighbours[wall] = right;
    if (right != kNoId) trapezoids_[right].left_neighbours[wall] = left;
  }

  /// Links across both walls of a vertex.
  void link(const Pair& left, const Pair& right) {
    for (std::size_t wall = kLower; wall <= kUpper; ++wall) link(wall, left[wall], right[wall]);
  }

  /// Adds a trapezoid without neighbours to the map, and a leaf for it to the DAG.
  Id add_trapezoid(const Pair& edges, Id left, Id right) {
    if (free_slots_.empty()) {
      free_slots_.push_back(static_cast<Id>(trapezoids_.size()));
      trapezoids_.emplace_back();
    }
    const Id id = free_slots_.back();
    free_slots_.pop_back();
    trapezoids_[id] = {edges, left, right, {kNoId, kNoId}, {kNoId, kNoId}, add_node({Test::kNone, 0, {id, id}})};
    return id;
  }

  /// Returns a copy, because the next trapezoid that is added takes over the slot.
  Trapezoid remove_trapezoid(Id id) {
    free_slots_.push_back(id);
    return trapezoids_[id];
  }

  Id add_node(const Node& node) {
    if (dag_->nodes.size() == kNoId) throw LimitExceeded("the search DAG needs more than 2^32 nodes");
    dag_->nodes.push_back(node);
    return static_cast<Id>(dag_->nodes.size() - 1);
  }

  /// Until finish(), a leaf keeps the id of its trapezoid in place of its children.
  static Id trapezoid_of(const Node& leaf) { return leaf.children[0]; }

  SearchDag* dag_;
  std::span<const detail::Edge> edges_;
  Buffer<Trapezoid> trapezoids_;
  std::vector<Id> free_slots_;  // The positions in trapezoids_ of removed trapezoids.
};

}  // namespace geobound
