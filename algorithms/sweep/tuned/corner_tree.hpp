/// Corner tree: the tuned structure for the boxes that contain a point. A box is treated as a point with 2 * D
/// coordinates, its lower and upper bounds, and each coordinate is replaced by its rank. The boxes around a query point
/// then form a range, which a packed kd-tree searches by skipping some subtrees and taking others whole. In the plane,
/// if the rectangles overlap so much that this is slow, counts use CornerCounts instead and take O(log n).
#pragma once

#include <optional>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/sweep/detail/corner_counts.hpp"
#include "geobound/algorithms/sweep/detail/corner_packing.hpp"
#include "geobound/algorithms/sweep/detail/corner_space.hpp"  // IWYU pragma: export

namespace geobound {

/// Reports or counts the closed boxes that contain a point, in D dimensions. A box's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: LimitExceeded if there are too many boxes, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n). A query takes about log n + k where the boxes overlap little, but has no
/// proven bound below O(n).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     const CornerTree<2> tree(boxes);
///     std::vector<Id> found;
///     tree.report({3, 3}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(tree.count({2, 1}) == 2);
template <std::size_t D>
class CornerTree {
 public:
  template <Counter C = NoCounter>
  explicit CornerTree(std::span<const Box<D>> boxes, C&& ops = {}) {
    auto ranked = tabulate(checked_object_count(boxes.size()), ops,
                           [](std::size_t i) { return RankPoint<2 * D>{{}, static_cast<Id>(i)}; });
    for (std::size_t axis = 0; axis < D; ++axis) bounds_[axis] = rank_bounds(boxes, axis, ranked, ops);
    detail::pack_corners<D>(ranked, ops);
    tree_ = RankTree<2 * D>(ranked, ops);
    if constexpr (D == 2) {
      if (counts_slowly(ranked, ops)) corner_counts_.emplace(ranked, ops);
    }
  }

  template <Counter C = NoCounter>
  void report(const Point<D>& point, IdSink auto&& sink, C&& ops = {}) const {
    const auto ranges = ranges_for({&point, 1}, ops);
    tree_.report(std::span(ranges).first(1), kEveryQuery, sink, ops, [](std::uint32_t /*query*/) {});
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Point<D>> points, AnswerList& answers, C&& ops = {}) const {
    for_each_group(points, [&](std::size_t /*offset*/, std::span<const Point<D>> group) {
      const auto ranges = ranges_for(group, ops);
      tree_.report(std::span(ranges).first(group.size()), kEveryQuery, answers, ops,
                   [&](std::uint32_t /*query*/) { answers.end_answer(); });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Point<D>& point, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch({&point, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Point<D>> points, std::span<std::size_t> counts, C&& ops = {}) const {
    std::ranges::fill(counts, 0);
    for_each_group(points, [&](std::size_t offset, std::span<const Point<D>> group) {
      const auto all = ranges_for(group, ops);
      const auto ranges = std::span(all).first(group.size());
      if constexpr (D == 2) {
        if (corner_counts_) return corner_counts_->count(ranges, counts.subspan(offset), ops);
      }
      tree_.count(ranges, kEveryQuery, counts.subspan(offset), ops);
    });
  }

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(bounds_, tree_) + (corner_counts_ ? corner_counts_->bytes() : 0);
  }

 private:
  /// Ranks the lower and upper bounds of one axis together. Each upper bound is first raised to the next double. The
  /// bounds <= x are then exactly those of the boxes that have begun at x or ended before x, so one search finds both.
  static RankIndex rank_bounds(std::span<const Box<D>> boxes, std::size_t axis, std::span<RankPoint<2 * D>> ranked,
                               Counter auto& ops) {
    const std::size_t count = boxes.size();
    Buffer<double> bounds = tabulate(2 * count, ops, [&](std::size_t i) {
      return i % 2 == 0 ? boxes[i / 2].lo[axis] : next_above(boxes[i / 2].hi[axis]);
    });
    const Buffer<std::uint32_t> order = sort_with_order(bounds, ops);
    parallel_for(order.size(), ops, [&](std::size_t rank) {
      constexpr std::size_t kLookAhead = 24;
      prefetch(&ranked[order[std::min(rank + kLookAhead, order.size() - 1)] / 2]);
      ranked[order[rank] / 2].point[axis + D * (order[rank] % 2)] = static_cast<std::uint32_t>(rank);
    });
    return {std::move(bounds), ops};
  }

  /// Restricts the range to the boxes whose lower bound on this axis ranks below `rank`, and whose upper bound does
  /// not.
  void restrict_to(RankBox<2 * D>& range, std::size_t axis, std::uint32_t rank) const {
    range[axis] = {0, rank};
    range[D + axis] = {rank, static_cast<std::uint32_t>(bounds_[axis].keys().size())};
  }

  [[nodiscard]] std::array<RankBox<2 * D>, kGroupSize> ranges_for(std::span<const Point<D>> group,
                                                                  Counter auto& ops) const {
    std::array<RankBox<2 * D>, kGroupSize> ranges;
    for (std::size_t axis = 0; axis < D; ++axis) {
      std::array<std::uint32_t, kGroupSize> ranks;
      bounds_[axis].count_up_to(group.size(), [&](std::size_t i) { return group[i][axis]; }, ranks, ops);
      for (std::size_t i = 0; i < group.size(); ++i) restrict_to(ranges[i], axis, ranks[i]);
    }
    return ranges;
  }

  /// Tries a count at the centres of 16 sample boxes. Returns true if these counts cost more than 16 nodes on average.
  [[nodiscard]] bool counts_slowly(std::span<const RankPoint<2 * D>> boxes, Counter auto& ops) const {
    constexpr std::size_t kSamples = 16;
    constexpr std::size_t kMostNodes = 16;
    if (boxes.size() < kSamples) return false;
    std::array<RankBox<2 * D>, kSamples> ranges;
    for (std::size_t i = 0; i < kSamples; ++i) {
      const auto& box = boxes[sample_position(i, kSamples, boxes.size())].point;
      for (std::size_t axis = 0; axis < D; ++axis) restrict_to(ranges[i], axis, (box[axis] + box[D + axis] + 1) / 2);
    }
    std::array<std::size_t, kSamples> counts{};
    OperationCounter cost;
    tree_.count(ranges, kEveryQuery, counts, cost);
    ops.add(cost.work());
    return cost.work() > kSamples * kMostNodes * RankTree<2 * D>::kFanOut;
  }

  std::array<RankIndex, D> bounds_;
  RankTree<2 * D> tree_;
  std::optional<detail::CornerCounts> corner_counts_;
};

}  // namespace geobound
