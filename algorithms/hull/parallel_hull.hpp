/// The parallel form of the randomised incremental hull (Blelloch, Gu, Shun and Sun 2020). A triangle depends only on
/// the two that met in its base, so it is made as soon as those exist, and not when its apex has its turn. The work
/// is O(n log n) expected, and the dependences are O(log n) deep with high probability.
#pragma once

#include "geobound/algorithms/hull/detail/conflicts.hpp"
#include "geobound/algorithms/hull/detail/insertion_order.hpp"
#include "geobound/algorithms/hull/detail/ridge_table.hpp"

namespace geobound {
namespace detail {

class RidgeRounds {
 public:
  RidgeRounds(std::span<const Point3> points, Counter auto& ops) : points_(points) {
    table_.reserve(12, ops);
    for (const auto& corners : kTetrahedron) {
      const std::size_t triangle = nodes_.size();
      surface_.triangles.push_back({corners, {}});
      nodes_.push_back(node_of(first_conflicts(plane_of(corners), points, ops), 0));
      for (unsigned corner = 0; corner < 3; ++corner) announce({triangle, corner}, ridges_);
    }
  }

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

  struct Node {
    Buffer<Id> conflicts;
    Id pivot;  // The first point that sees the triangle, and so removes it.
    std::uint16_t depth;
    std::uint8_t open_sides;  // Once there are none, nothing reads the conflicts again.
  };

  /// An edge on the horizon of the point that removes the first triangle, and not yet the second.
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

  template <Counter C>
  void run_round(C& ops) {
    const std::size_t first = nodes_.size();
    if (first + ridges_.size() >= 1U << 30) throw LimitExceeded("the parallel hull would create over 2^30 triangles");
    nodes_.resize(first + ridges_.size());
    surface_.triangles.resize(nodes_.size());
    table_.reserve(2 * ridges_.size(), ops);
    // Blocks are cut at varying places, as the order of the ridges varies, so each ridge has a counter of its own.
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

  void create(std::size_t triangle, Ridge ridge, std::vector<Id>& scratch, std::vector<Ridge>& next,
              Counter auto& ops) {
    const Node& removed = nodes_[ridge.removed.triangle()];
    const Node& neighbour = nodes_[ridge.neighbour.triangle()];
    const std::array corners{surface_.origin(ridge.removed), surface_.origin(ridge.removed.next()), removed.pivot};
    surface_.triangles[triangle].corners = corners;
    scratch.resize(std::max(scratch.size(), removed.conflicts.size() + neighbour.conflicts.size()));
    const std::size_t size =
        inherit(plane_of(corners), std::span(removed.conflicts).subspan(1), neighbour.conflicts, scratch.data(), ops);
    nodes_[triangle] =
        node_of(Buffer<Id>(scratch.data(), scratch.data() + size), 1 + std::max(removed.depth, neighbour.depth));
    close(ridge.removed);
    pair_up({triangle, 0}, ridge.neighbour, next);
    announce({triangle, 1}, next);
    announce({triangle, 2}, next);
  }

  /// Long lists are halved, or the first rounds would have a linear span.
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

  void announce(Side side, auto& next) {
    const auto [older, apex] = std::minmax<Id>({surface_.origin(side), surface_.origin(side.next())});
    if (const std::optional<Side> other = table_.meet(older, apex, side)) pair_up(side, *other, next);
  }

  /// The edge is on a horizon, or one point buries it, or it is an edge of the hull.
  void pair_up(Side a, Side b, auto& next) {
    const Id pivot_a = nodes_[a.triangle()].pivot;
    const Id pivot_b = nodes_[b.triangle()].pivot;
    if (pivot_a != pivot_b) {
      next.push_back(pivot_a < pivot_b ? Ridge{a, b} : Ridge{b, a});
    } else if (pivot_a != kNoPoint) {
      close(a);
      close(b);
    } else {
      surface_.join(a, b);
    }
  }

  void close(Side side) {
    Node& node = nodes_[side.triangle()];
    if (--std::atomic_ref(node.open_sides) == 0) Buffer<Id>().swap(node.conflicts);
  }

  std::span<const Point3> points_;
  TriangleSurface surface_;  // Every triangle that was ever made.
  Buffer<Node> nodes_;
  Buffer<Ridge> ridges_;  // Those of the next round.
  RidgeTable table_;
};

}  // namespace detail

struct ParallelHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    return detail::hull_by_insertion(input, seed, ops,
                                     [&](auto points) { return detail::RidgeRounds(points, ops).finish(ops); });
  }
};

}  // namespace geobound
