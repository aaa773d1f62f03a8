/// Two-level partition tree (de Berg et al. 2008, chapter 16). A segment crosses a line if its two ends lie on opposite
/// sides. The first level is a partition tree on the first ends, and each of its nodes has a partition tree on the
/// second ends of its segments. Where all first ends of a node lie on one side of the line, the node's second tree is
/// searched for the ends on the other side.
#pragma once

#include <memory>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/simplex/partition_tree.hpp"

namespace geobound {

/// Reports or counts the segments that meet an infinite Line. Touching counts. A segment's id is its position in the
/// input.
///
/// Requires: finite coordinates, and from != to in a query.
/// Throws: std::invalid_argument if options.r < 4 or options.leaf_size is 0. LimitExceeded if there are too many
/// segments, or if the memory limit is reached.
/// Bounds: space O(n log n), build O(n^(1+ε)), query O(n^(1/2+ε) + k), count O(n^(1/2+ε)).
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 0}, {1, 4}}, {{2, 3}, {5, 3}}, {{6, 2}, {7, 0}}};
///     const TwoLevelPartitionTree tree(segments);
///     assert(tree.count(Line{.from = {0, 2}, .to = {1, 2}}) == 2);  // Segments 0 and 2 meet y = 2.
class TwoLevelPartitionTree : public detail::SimplexSearch<TwoLevelPartitionTree> {
 public:
  using Options = PartitionTreeOptions;

  template <Counter C = NoCounter>
  explicit TwoLevelPartitionTree(std::span<const Segment> segments, const Options& options = {}, C&& ops = {}) {
    count_into(ops, [&](OperationCounter& own) { build(segments, options, own); });
  }

  void select(const Line& line, Counter auto& ops, const auto& visit) const {
    if (!firsts_.nodes().empty()) select_below(0, line, ops, visit);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(firsts_, seconds_, second_ends_); }

 private:
  void build(std::span<const Segment> segments, const Options& options, OperationCounter& ops) {
    const auto first_end = [&](std::size_t i) { return NumberedPoint{segments[i].from, static_cast<Id>(i)}; };
    firsts_ = partition_tree_of(tabulate(checked_object_count(segments.size()), ops, first_end), options, ops);
    second_ends_ = tabulate(segments.size(), ops, [&](std::size_t i) { return segments[i].to; });
    seconds_.resize(firsts_.nodes().size());
    parallel_tasks(seconds_.size(), ops, [&](std::size_t node, OperationCounter& branch) {
      const std::span<const Id> ids = firsts_.ids_of(node);
      if (ids.size() <= options.leaf_size) return;
      const auto second_end = [&](std::size_t i) { return NumberedPoint{second_ends_[ids[i]], ids[i]}; };
      Options own = options;
      own.seed = child_seed(options.seed, ~node);
      seconds_[node].tree =
          std::make_unique<detail::CellTree>(partition_tree_of(tabulate(ids.size(), branch, second_end), own, branch));
    });
  }

  /// Descends until all first ends of a node are left of the line, all right of it, or all on it. These nodes share no
  /// segment, so none is found twice.
  void select_below(std::uint32_t node, const Line& line, Counter auto& ops, const auto& visit) const {
    const std::optional<int> side = detail::common_side(firsts_.cell_of(node), line, ops);
    const IndexRange children = firsts_.nodes()[node].children;
    if (side == 0) {
      visit(firsts_.ids_of(node));
    } else if (side && seconds_[node].tree) {
      const detail::Border other_side =
          side > 0 ? detail::Border{line.to, line.from} : detail::Border{line.from, line.to};
      seconds_[node].tree->select({&other_side, 1}, ops, visit);
    } else if (side || children.empty()) {
      test_each(node, line, ops, visit);
    } else {
      for (std::uint32_t child = children.begin; child < children.end; ++child) select_below(child, line, ops, visit);
    }
  }

  void test_each(std::uint32_t node, const Line& line, Counter auto& ops, const auto& visit) const {
    const std::span<const Id> ids = firsts_.ids_of(node);
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const int first_side = orientation(line.from, line.to, firsts_.points_of(node)[i]);
      if (first_side * orientation(line.from, line.to, second_ends_[ids[i]]) <= 0) visit(ids.subspan(i, 1));
    }
    ops.add(ids.size());
  }

  /// A node's tree on the second ends. A node with at most leaf_size segments has none, and is scanned instead.
  struct SecondLevel {
    std::unique_ptr<detail::CellTree> tree;

    [[nodiscard]] std::size_t bytes() const { return tree ? sizeof(detail::CellTree) + tree->bytes() : 0; }
  };

  detail::CellTree firsts_;
  Buffer<SecondLevel> seconds_;  // Indexed by the nodes of firsts_.
  Buffer<Point2> second_ends_;   // Indexed by id.
};

}  // namespace geobound
