/// The parallel form of the randomised incremental hull (Blelloch, Gu, Shun and Sun 2020). Read
/// plain_incremental_hull.hpp first.
///
/// Call the earliest point that sees a triangle its pivot: the sequential algorithm deletes the triangle when it
/// inserts that point. Take two triangles that share an edge. If their pivots differ, the edge is on the horizon of the
/// earlier pivot, and will be joined to it by a new triangle. That triangle and its conflicts depend only on the two
/// old triangles, so it can be created at once, without waiting for the pivot's turn. Each round does this for all such
/// edges in parallel. Coplanar triangles are merged into facets at the end.
#pragma once

#include "geobound/algorithms/hull/detail/conflicts.hpp"
#include "geobound/algorithms/hull/detail/insertion_order.hpp"
#include "geobound/algorithms/hull/detail/ridge_table.hpp"

namespace geobound {
namespace detail {

/// The state of one run. The points must be as hull_by_insertion() provides them.
class RidgeRounds {
 public:
  /// Creates the four triangles of the first tetrahedron, and finds the ridges of the first round.
  RidgeRounds(std::span<const Point3> points, Counter auto& ops) : points_(points) {
    table_.reserve(12, ops);
    for (const auto& corners : kTetrahedron) {
      const std::size_t triangle = nodes_.size();
      surface_.triangles.push_back({corners, {}});
      nodes_.push_back(node_of(first_conflicts(plane_of(corners), points, ops), 0));
      for (unsigned corner = 0; corner < 3; ++corner) announce({triangle, corner}, ridges_);
    }
  }

  /// Runs rounds until no ridge is left. The hull then consists of the triangles that no point sees.
  Hull finish(Counter auto& ops) {
    while (!ridges_.empty()) run_round(ops);
    parallel_for(nodes_.size(), ops, [&](std::size_t i) {
      if (nodes_[i].pivot != kNoPoint) surface_.triangles[i].corners[0] = Triangle3::kAbsent;
    });
    Hull hull = merge_coplanar(surface_, points_, ops);
    hull.shape = {{"created", static_cast<double>(nodes_.size())},
                  {"depth", std::ranges::max_element(nodes_, {}, &Node::depth)->depth}};
    return hull;
  }

 private:
  static constexpr Id kNoPoint = ~Id{0};

  /// What is known of a triangle apart from its corners.
  struct Node {
    Buffer<Id> conflicts;     // The points that see the triangle, in ascending order.
    Id pivot;                 // The first of those points, or kNoPoint.
    std::uint16_t depth;      // One more than the larger depth of the two triangles that it was created from.
    std::uint8_t open_sides;  // How many of its three sides may still need the conflicts.
  };

  /// An edge between two triangles with different pivots, given by its side in each of them. `removed` is in the
  /// triangle with the earlier pivot. The other triangle survives that point, so the edge is on the point's horizon.
  struct Ridge {
    Side removed;
    Side neighbour;
  };

  static Node node_of(Buffer<Id> conflicts, int depth) {
    const Id pivot = conflicts.empty() ? kNoPoint : conflicts.front();
    return {std::move(conflicts), pivot, static_cast<std::uint16_t>(depth), 3};
  }

  [[nodiscard]] Plane plane_of(const std::array<Id, 3>& corners) const {
    return {points_[corners[0]], points_[corners[1]], points_[corners[2]]};
  }

  /// Creates one triangle on each ridge, in parallel, and collects the ridges of the next round.
  template <Counter C>
  void run_round(C& ops) {
    const std::size_t first = nodes_.size();
    if (first + ridges_.size() >= 1U << 30) throw LimitExceeded("the parallel hull would create over 2^30 triangles");
    nodes_.resize(first + ridges_.size());
    surface_.triangles.resize(nodes_.size());
    table_.reserve(2 * ridges_.size(), ops);
    // The order of the ridges depends on the timing of the threads, and so does the content of each block. With one
    // counter per ridge rather than per block, the counted span is still the same in every run.
    const std::size_t block = 1 + ridges_.size() / 256;
    std::vector<C> costs(ridges_.size());
    std::vector<std::vector<Ridge>> found(ceil_div(ridges_.size(), block));
    NoCounter none;
    parallel_blocks(ridges_.size(), block, none, [&](std::size_t begin, std::size_t end, NoCounter& /*branch*/) {
      std::vector<Id> scratch;
      std::vector<Ridge> next;
      for (std::size_t i = begin; i < end; ++i) create(first + i, ridges_[i], scratch, next, costs[i]);
      found[begin / block] = std::move(next);
    });
    ops.join(costs);
    ridges_.clear();
    for (const auto& some : found) ridges_.insert(ridges_.end(), some.begin(), some.end());
  }

  /// Creates the triangle that joins the ridge to the pivot of the removed triangle. New ridges are appended to `next`.
  void create(std::size_t triangle, Ridge ridge, std::vector<Id>& scratch, std::vector<Ridge>& next,
              Counter auto& ops) {
    const Node& removed = nodes_[ridge.removed.triangle()];
    const Node& neighbour = nodes_[ridge.neighbour.triangle()];
    const std::array corners{surface_.origin(ridge.removed), surface_.origin(ridge.removed.next()), removed.pivot};
    surface_.triangles[triangle].corners = corners;
    // Its conflicts are among those of the two old triangles. subspan(1) leaves out the pivot, which is a corner.
    scratch.resize(std::max(scratch.size(), removed.conflicts.size() + neighbour.conflicts.size()));
    const std::size_t size =
        inherit(plane_of(corners), std::span(removed.conflicts).subspan(1), neighbour.conflicts, scratch.data(), ops);
    nodes_[triangle] =
        node_of(Buffer<Id>(scratch.data(), scratch.data() + size), 1 + std::max(removed.depth, neighbour.depth));
    // Side 0 of the new triangle takes the removed triangle's place on the ridge. Sides 1 and 2 are new edges.
    close(ridge.removed);
    pair_up({triangle, 0}, ridge.neighbour, next);
    announce({triangle, 1}, next);
    announce({triangle, 2}, next);
  }

  /// Does what inherit_conflicts() does, but splits long lists in two and filters the halves in parallel. The lists of
  /// the first rounds hold O(n) points, so filtering them on one thread would make the span linear.
  template <Counter C>
  std::size_t inherit(const Plane& plane, std::span<const Id> first, std::span<const Id> second, Id* out, C& ops) {
    if (first.size() < second.size()) std::swap(first, second);
    if (first.size() < kGrain) return inherit_conflicts(plane, points_, first, second, out, ops);
    const std::size_t i = first.size() / 2;
    const auto j = static_cast<std::size_t>(std::ranges::lower_bound(second, first[i]) - second.begin());
    std::size_t low = 0;
    std::size_t high = 0;
    fork_join(
        first.size(), ops, [&](C& branch) { low = inherit(plane, first.first(i), second.first(j), out, branch); },
        [&](C& branch) { high = inherit(plane, first.subspan(i), second.subspan(j), out + i + j, branch); });
    if (low < i + j) std::copy_n(out + i + j, high, out + low);
    return low + high;
  }

  /// Looks for the triangle on the other side of an edge. Whichever of the two is created second pairs them up.
  void announce(Side side, auto& next) {
    const auto [older, apex] = std::minmax<Id>({surface_.origin(side), surface_.origin(side.next())});
    if (const std::optional<Side> other = table_.meet(older, apex, side)) pair_up(side, *other, next);
  }

  /// Decides what becomes of an edge, once the triangles on both of its sides exist.
  void pair_up(Side a, Side b, auto& next) {
    const Id pivot_a = nodes_[a.triangle()].pivot;
    const Id pivot_b = nodes_[b.triangle()].pivot;
    if (pivot_a != pivot_b) {  // The edge is on the horizon of the earlier pivot.
      next.push_back(pivot_a < pivot_b ? Ridge{a, b} : Ridge{b, a});
    } else if (pivot_a != kNoPoint) {  // One point deletes both triangles, and the edge with them.
      close(a);
      close(b);
    } else {  // No point sees either triangle, so both are part of the final hull.
      surface_.join(a, b);
    }
  }

  /// Notes that one side of a triangle no longer needs the triangle's conflicts. The third call frees them.
  void close(Side side) {
    Node& node = nodes_[side.triangle()];
    if (--std::atomic_ref(node.open_sides) == 0) Buffer<Id>().swap(node.conflicts);
  }

  std::span<const Point3> points_;
  TriangleSurface surface_;  // Every triangle that was ever created.
  Buffer<Node> nodes_;       // One for each of those triangles.
  Buffer<Ridge> ridges_;     // The ridges of the next round.
  RidgeTable table_;
};

}  // namespace detail

/// Computes the convex hull of points in space. A point's id is its position in the input. Points may be repeated,
/// collinear or coplanar. The seed chooses the order of insertion, and canonical(hull) does not depend on it. If the
/// hull has dimension 3, `hull.shape["created"]` is the number of triangles that were ever created, and
/// `hull.shape["depth"]` is the length of the longest chain of triangles in which each depends on the one before.
///
/// Requires: finite coordinates.
/// Throws: LimitExceeded if there are too many points, if 2^30 triangles would be created, or if the memory limit is
/// reached.
/// Bounds: work and space O(n log n), expected. The depth is O(log n) with high probability.
///
/// Example:
///
///     const std::vector<Point3> points{{0, 0, 0}, {4, 0, 0}, {1, 1, 1}, {0, 4, 0}, {0, 0, 4}};
///     const Hull hull = ParallelHull::hull(points);
///     assert(hull.vertices() == Buffer<Id>({0, 1, 3, 4}));  // Point 2 is inside.
struct ParallelHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, seed, ops,
                                     [&](auto points) { return detail::RidgeRounds(points, ops).finish(ops); });
  }
};

}  // namespace geobound
