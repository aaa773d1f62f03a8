/// Priority search tree (McCreight 1985): a heap on x that is also a search tree on y. The root holds the leftmost
/// point, and the other points are split at their median y. A query stops at any node whose point is too far right.
/// Ties in y are broken by id, so repeated points keep the tree balanced.
#pragma once

#include <span>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

/// Reports the points in (-inf, x] x [y1, y2]. A point's id is its position in the input.
///
/// Requires: finite coordinates, and y1 <= y2. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(log n + k).
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const PrioritySearchTree tree(points);
///     std::vector<Id> found;
///     tree.report({.x = 3, .y1 = 0, .y2 = 4}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
class PrioritySearchTree {
 public:
  template <Counter C = NoCounter>
  explicit PrioritySearchTree(std::span<const Point2> points, C&& ops = {})
      : nodes_(tabulate(checked_object_count(points.size()), ops,
                        [&](std::size_t i) { return Node{points[i], 0, static_cast<Id>(i)}; })) {
    merge_sort(nodes_, [](const Node& a, const Node& b) { return a.point[1] < b.point[1]; }, ops);
    build(nodes_, ops);
  }

  template <Counter C = NoCounter>
  void report(const ThreeSided& query, IdSink auto&& sink, C&& ops = {}) const {
    search(nodes_, query, sink, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(nodes_); }

 private:
  /// A subtree is contiguous: its root, then the lower half of the other points, then the upper half.
  struct Node {
    Point2 point;  // The leftmost of the subtree.
    double split;  // No y of the lower half is above it, and none of the upper half below.
    Id id;
  };

  static auto lower_half(auto subtree) { return subtree.subspan(1, (subtree.size() - 1) / 2); }
  static auto upper_half(auto subtree) { return subtree.last(subtree.size() / 2); }

  /// Turns nodes that are sorted by y into a subtree. Rotating the leftmost to the front keeps the others sorted.
  template <Counter C>
  static void build(std::span<Node> subtree, C& ops) {
    if (subtree.size() <= 1) return;
    const auto leftmost = std::ranges::min_element(subtree, {}, [](const Node& node) { return node.point[0]; });
    std::rotate(subtree.begin(), leftmost, leftmost + 1);
    ops.add(subtree.size());
    subtree.front().split = subtree[subtree.size() - subtree.size() / 2].point[1];
    fork_join(
        subtree.size(), ops, [&](C& branch) { build(lower_half(subtree), branch); },
        [&](C& branch) { build(upper_half(subtree), branch); });
  }

  /// The search paths for y1 and y2 have O(log n) nodes. Every other visited node is a child of a node on those paths
  /// or of a reported node, so a query takes O(log n + k).
  template <class Sink, Counter C>
  static void search(std::span<const Node> subtree, const ThreeSided& query, Sink& sink, C& ops) {
    if (subtree.empty()) return;
    ops.add();
    const Node& root = subtree.front();
    if (root.point[0] > query.x) return;
    if (query.y1 <= root.point[1] && root.point[1] <= query.y2) sink(root.id);
    if (query.y1 <= root.split) search(lower_half(subtree), query, sink, ops);
    if (query.y2 >= root.split) search(upper_half(subtree), query, sink, ops);
  }

  Buffer<Node> nodes_;
};

}  // namespace geobound
