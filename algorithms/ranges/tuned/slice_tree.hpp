/// The tuned structure for points in three dimensions: a kd-tree on the ranks of the coordinates. A kd-tree is slowest
/// on a thin, wide slice, which cuts many cells and holds few points. So the points are also kept sorted along each
/// axis. If a query's range on some axis holds at most about 2 sqrt(n) points, these are filtered with SIMD instead.
#pragma once

#include <cmath>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_tree.hpp"
#include "geobound/algorithms/ranges/detail/rank_boxes.hpp"

namespace geobound {

/// Reports or counts the points in a closed box, in three dimensions. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis of a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(n^(2/3) + k), count O(n^(2/3)). A thin slice takes O(sqrt n).
///
/// Example:
///
///     const std::vector<Point3> points{{1, 1, 1}, {2, 5, 2}, {4, 2, 3}};
///     const SliceTree tree(points);
///     std::vector<Id> found;
///     tree.report({.lo = {0, 0, 0}, .hi = {3, 3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(tree.count({.lo = {0, 0, 2}, .hi = {9, 9, 3}}) == 2);
class SliceTree {
 public:
  template <Counter C = NoCounter>
  explicit SliceTree(std::span<const Point3> points, C&& ops = {})
      : thin_(2 * static_cast<std::uint32_t>(std::sqrt(points.size()))) {
    const auto size = static_cast<std::uint32_t>(checked_object_count(points.size()));
    auto ranked = tabulate(size, ops, [](std::size_t i) { return RankPoint<3>{{}, static_cast<Id>(i)}; });
    std::array<Buffer<Id>, 3> orders;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Buffer<double> keys;
      std::tie(keys, orders[axis]) = distribution_sort(
          size, ops, [&](std::size_t i) { return points[i][axis]; }, [](std::size_t i) { return static_cast<Id>(i); });
      note_ranks(keys, orders[axis], axis, ranked, ops);
      keys_[axis] = RankIndex(std::move(keys), ops);
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      slices_[axis] = RankBlocks<3>(size, gathered(ranked, orders[axis]), ops);
    }
    pack<RankTree<3>::kFanOut>(std::span(ranked), {0, size}, WidestAxis<3>(), ops);
    tree_ = RankTree<3>(ranked, ops);
  }

  template <Counter C = NoCounter>
  void report(const Box3& query, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&query, 1}, sink, ops, [] {});
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box3> queries, AnswerList& answers, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t /*offset*/, std::span<const Box3> group) {
      report_group(group, answers, ops, [&] { answers.end_answer(); });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box3& query, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch({&query, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box3> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t offset, std::span<const Box3> group) {
      const Plan plan = plan_for(group, ops);
      for (std::size_t i = 0; i < group.size(); ++i) {
        counts[offset + i] = slices_[plan.slices[i].axis].count(plan.slices[i].blocks, plan.boxes[i], ops);
      }
      tree_.count(std::span(plan.boxes).first(group.size()), plan.for_tree, counts.subspan(offset), ops);
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(keys_, slices_, tree_); }

 private:
  struct Slice {
    std::size_t axis;
    IndexRange blocks;
  };

  /// How to answer a group of queries. Query i goes to the kd-tree if bit i of `for_tree` is set, and its slice is then
  /// empty. Otherwise slices[i] holds all its answers.
  struct Plan {
    std::array<RankBox<3>, kGroupSize> boxes;
    std::array<Slice, kGroupSize> slices;
    std::uint32_t for_tree = 0;
  };

  /// Writes each point's rank on one axis. Equal coordinates share a rank: the kd-tree splits the axis with the widest
  /// range of ranks, and should not pick one on which all the points agree.
  static void note_ranks(std::span<const double> keys, std::span<const Id> order, std::size_t axis,
                         std::span<RankPoint<3>> ranked, Counter auto& ops) {
    parallel_blocks(keys.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      std::uint32_t rank = count_below(keys, keys[begin], branch);
      for (auto i = static_cast<std::uint32_t>(begin); i < end; ++i) {
        rank = i > begin && keys[i - 1] < keys[i] ? i : rank;
        prefetch_ahead(ranked, order, i);
        ranked[order[i]].point[axis] = rank;
      }
      branch.add(end - begin);
    });
  }

  [[nodiscard]] Plan plan_for(std::span<const Box3> group, Counter auto& ops) const {
    Plan plan;
    for (std::size_t axis = 0; axis < 3; ++axis) detail::rank_sides<3>(keys_[axis], group, axis, plan.boxes, ops);
    for (std::size_t i = 0; i < group.size(); ++i) {
      const RankBox<3>& box = plan.boxes[i];
      const auto axis = static_cast<std::size_t>(std::ranges::min_element(box, {}, &IndexRange::size) - box.begin());
      const bool is_thin = box[axis].size() <= thin_;
      plan.slices[i] = {axis, is_thin ? RankBlocks<3>::around(box[axis]) : IndexRange{0, 0}};
      plan.for_tree |= static_cast<std::uint32_t>(!is_thin) << i;
      if (is_thin) slices_[axis].prefetch_block(plan.slices[i].blocks.begin);
    }
    return plan;
  }

  void report_group(std::span<const Box3> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    const Plan plan = plan_for(group, ops);
    tree_.report(std::span(plan.boxes).first(group.size()), plan.for_tree, sink, ops, [&](std::uint32_t i) {
      slices_[plan.slices[i].axis].report(plan.slices[i].blocks, plan.boxes[i], sink, ops);
      end_answer();
    });
  }

  std::uint32_t thin_;  // Filtering up to this many points is no slower than the tree.
  std::array<RankIndex, 3> keys_;
  std::array<RankBlocks<3>, 3> slices_;
  RankTree<3> tree_;
};

}  // namespace geobound
