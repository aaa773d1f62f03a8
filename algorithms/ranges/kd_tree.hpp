/// kd-tree (Bentley 1975): split the points at the median, along each axis in turn. Every node then stands for a box,
/// its cell. A query skips the cells that it misses, takes those inside it whole, and descends into the others.
/// Points are ordered by (coordinate, id), so equal coordinates keep the tree balanced.
#pragma once

#include <bit>
#include <span>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

/// Reports or counts the points in a closed box, in D dimensions. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis of a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(n^(1 - 1/D) + k), count O(n^(1 - 1/D)).
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const KdTree<2> tree(points);
///     std::vector<Id> found;
///     tree.report({.lo = {0, 0}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(tree.count({.lo = {0, 0}, .hi = {4, 2}}) == 2);
template <std::size_t D>
class KdTree {
 public:
  template <Counter C = NoCounter>
  explicit KdTree(std::span<const Point<D>> points, C&& ops = {})
      : splits_(std::bit_ceil(ceil_div(checked_object_count(points.size()), kLeafSize))) {
    auto entries = tabulate(points.size(), ops, [&](std::size_t i) { return Entry{points[i], static_cast<Id>(i)}; });
    bounds_ = build(entries, root(points.size()), ops);
    points_ = tabulate(entries.size(), ops, [&](std::size_t i) { return entries[i].point; });
    ids_ = tabulate(entries.size(), ops, [&](std::size_t i) { return entries[i].id; });
  }

  template <Counter C = NoCounter>
  void report(const Box<D>& query, IdSink auto&& sink, C&& ops = {}) const {
    search(root(ids_.size()), bounds_, query, ops, [&](IndexRange inside) {
      emit_all(sink, slice(ids_, inside));
      ops.add(inside.size());
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box<D>& query, C&& ops = {}) const {
    std::size_t total = 0;
    search(root(ids_.size()), bounds_, query, ops, [&](IndexRange inside) { total += inside.size(); });
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(splits_, points_, ids_); }

 private:
  static constexpr std::size_t kLeafSize = 8;

  struct Entry {
    Point<D> point;
    Id id;
  };

  /// Nodes are numbered as in a binary heap, and a subtree's points are contiguous, so only the splits are stored.
  struct Node {
    std::size_t number;
    std::size_t axis;
    IndexRange points;

    [[nodiscard]] std::uint32_t middle() const { return points.begin + points.size() / 2; }
    [[nodiscard]] Node left() const { return {2 * number, (axis + 1) % D, {points.begin, middle()}}; }
    [[nodiscard]] Node right() const { return {2 * number + 1, (axis + 1) % D, {middle(), points.end}}; }
  };

  static Node root(std::size_t size) { return {1, 0, {0, static_cast<std::uint32_t>(size)}}; }

  /// Returns the bounding box of the subtree.
  template <Counter C>
  Box<D> build(Buffer<Entry>& entries, const Node& node, C& ops) {
    Box<D> bounds = empty_box<D>();
    if (node.points.size() <= kLeafSize) {
      for (const Entry& entry : slice(entries, node.points)) bounds = enclosing(bounds, {entry.point, entry.point});
      ops.add(node.points.size());
      return bounds;
    }
    const auto before = [axis = node.axis](const Entry& a, const Entry& b) {
      return a.point[axis] < b.point[axis] || (a.point[axis] == b.point[axis] && a.id < b.id);
    };
    Entry* first = entries.data();
    std::nth_element(first + node.points.begin, first + node.middle(), first + node.points.end, counted(before, ops));
    splits_[node.number] = entries[node.middle()].point[node.axis];
    Box<D> right_bounds{};
    fork_join(
        node.points.size(), ops, [&](C& branch) { bounds = build(entries, node.left(), branch); },
        [&](C& branch) { right_bounds = build(entries, node.right(), branch); });
    return enclosing(bounds, right_bounds);
  }

  void search(const Node& node, const Box<D>& cell, const Box<D>& query, Counter auto& ops, const auto& visit) const {
    ops.add();
    if (!intersects(cell, query)) return;
    if (contains(query, cell)) return visit(node.points);
    if (node.points.size() <= kLeafSize) {
      for (std::uint32_t i = node.points.begin; i < node.points.end; ++i) {
        if (contains(query, points_[i])) visit(IndexRange{i, i + 1});
      }
      return ops.add(node.points.size());
    }
    const double split = splits_[node.number];
    if (query.lo[node.axis] <= split) {
      Box<D> left = cell;
      left.hi[node.axis] = split;
      search(node.left(), left, query, ops, visit);
    }
    if (query.hi[node.axis] >= split) {
      Box<D> right = cell;
      right.lo[node.axis] = split;
      search(node.right(), right, query, ops, visit);
    }
  }

  Buffer<double> splits_;
  Buffer<Point<D>> points_;
  Buffer<Id> ids_;
  Box<D> bounds_{};
};

}  // namespace geobound
