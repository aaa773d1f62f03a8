/// Two-level partition tree (de Berg et al. 2008, chapter 16), for the segments that meet a line. The first level is on
/// their first ends. Each of its nodes has a partition tree on the second ends of its segments, which is asked for the
/// other side of the line.
/// Space O(n log n), count O(n^(1/2+ε)), report + k.
#pragma once

#include <memory>

#include "geobound/algorithms/simplex/partition_tree.hpp"

namespace geobound {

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

  /// A first end is left of the line, right of it, or on it, so no segment is found twice.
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

  /// A node as small as a leaf has none.
  struct SecondLevel {
    std::unique_ptr<detail::CellTree> tree;

    [[nodiscard]] std::size_t bytes() const { return tree ? sizeof(detail::CellTree) + tree->bytes() : 0; }
  };

  detail::CellTree firsts_;
  Buffer<SecondLevel> seconds_;  // By node.
  Buffer<Point2> second_ends_;   // By id.
};

}  // namespace geobound
