/// Corner tree: the tuned structure for the boxes that contain a point. It is a packed kd-tree over the boxes as points
/// in 2D dimensions, so a subtree can be ruled out, or taken whole. Boxes of different shapes are set apart first, and
/// then each split goes to the axis on which the boxes overlap least, which keeps long thin boxes cheap.
/// Space O(n), build O(n log n). A query takes about log n + k where boxes overlap little, but has no bound below O(n).
#pragma once

#include <atomic>

#include "algorithms/core/box_tree.hpp"
#include "algorithms/core/distribution_sort.hpp"
#include "algorithms/core/rank_index.hpp"
#include "algorithms/intervals/centres.hpp"
#include "algorithms/sweep/corner_space.hpp"

namespace geobound {

template <std::size_t D>
class CornerTree {
 public:
  template <Counter C = NoCounter>
  explicit CornerTree(std::span<const Box<D>> boxes, C&& ops = {}) {
    Buffer<Item> items = items_of(boxes, ops);
    std::vector<IndexRange> shapes;
    for (std::uint32_t begin = 0; begin < items.size(); begin = shapes.back().end) {
      shapes.push_back({begin, begin + gather_first_shape(std::span(items).subspan(begin), ops)});
    }
    parallel_tasks(shapes.size(), ops, [&](std::size_t i, auto& branch) { arrange(items, shapes[i], {}, branch); });
    tree_ = BoxTree<2 * D>::in_given_order(
        tabulate(items.size(), ops, [&](std::size_t i) { return items[i].id; }),
        [&](std::size_t i) { return Box<2 * D>{items[i].corners, items[i].corners}; }, ops);
  }

  template <Counter C = NoCounter>
  void report(const Point<D>& point, IdSink auto&& sink, C&& ops = {}) const {
    search({&point, 1}, ops, [&](std::size_t /*query*/, IndexRange hits) { tree_.emit(hits, sink, ops); }, [] {});
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Point<D>> points, AnswerList& answers, C&& ops = {}) const {
    search(
        points, ops, [&](std::size_t /*query*/, IndexRange hits) { tree_.emit(hits, answers, ops); },
        [&] { answers.end_answer(); });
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
    search(points, ops, [&](std::size_t query, IndexRange hits) { counts[query] += hits.size(); }, [] {});
  }

  [[nodiscard]] std::size_t bytes() const { return tree_.bytes(); }

 private:
  struct Item {
    Point<2 * D> corners;
    Id id;
    std::uint32_t shape;
  };

  /// How often each axis has been split on the way down.
  using Splits = std::array<std::uint8_t, D>;

  void search(std::span<const Point<D>> points, Counter auto& ops, const auto& visit, const auto& done) const {
    for_each_group(points, [&](std::size_t offset, std::span<const Point<D>> group) {
      std::array<Box<2 * D>, kGroupSize> ranges;
      for (std::size_t i = 0; i < group.size(); ++i) ranges[i] = corners_meeting<D>({group[i], group[i]});
      tree_.search(
          std::span(ranges).first(group.size()), ops,
          [&](std::size_t query, IndexRange hits) { visit(offset + query, hits); },
          [](std::size_t /*query*/, std::size_t /*position*/) {},  // A point that meets a range is inside it.
          [&](std::size_t /*query*/) { done(); });
    });
  }

  /// Sides are measured in ranks, among a sample of the lower bounds, so uneven coordinates do not mislead.
  static Buffer<Item> items_of(std::span<const Box<D>> boxes, Counter auto& ops) {
    const std::size_t count = checked_object_count(boxes.size());
    const std::size_t samples = std::min<std::size_t>(count, 512);
    std::array<RankIndex, D> los;
    for (std::size_t axis = 0; axis < D; ++axis) {
      auto sample =
          tabulate(samples, ops, [&](std::size_t i) { return boxes[sample_position(i, samples, count)].lo[axis]; });
      sort_with_order(sample, ops);
      los[axis] = RankIndex(std::move(sample), ops);
    }
    Buffer<Item> items(count);
    parallel_blocks(count, 8 * kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      for_each_group(boxes.subspan(begin, end - begin), [&](std::size_t offset, std::span<const Box<D>> group) {
        std::array<Point<D>, kGroupSize> sides;
        for (std::size_t axis = 0; axis < D; ++axis) {
          const auto ranks = ranks_within(los[axis], group, axis, branch);
          for (std::size_t i = 0; i < group.size(); ++i)
            sides[i][axis] = ranks[i].size() / static_cast<double>(samples);
        }
        for (std::size_t i = 0, id = begin + offset; i < group.size(); ++i, ++id) {
          items[id] = {corners_of(group[i]), static_cast<Id>(id), shape_of(sides[i], count)};
        }
      });
    });
    return items;
  }

  /// Zero for a box too small to get in the way of others; else a bit for each axis along which it is long.
  static std::uint32_t shape_of(const Point<D>& sides, std::size_t count) {
    constexpr double kSmallCube = 2048;  // In boxes that a cube around it would hold.
    constexpr double kThin = 8;
    const double longest = std::ranges::max(sides);
    auto neighbours = static_cast<double>(count);
    std::uint32_t shape = 0;
    for (std::size_t axis = 0; axis < D; ++axis) {
      neighbours *= longest;
      shape |= static_cast<std::uint32_t>(kThin * sides[axis] >= longest) << axis;
    }
    return neighbours > kSmallCube ? shape : 0;
  }

  /// Moves the items with the shape of the first to the front, and returns their number.
  static std::uint32_t gather_first_shape(std::span<Item> items, Counter auto& ops) {
    const auto is_alike = [shape = items[0].shape](const Item& item) { return item.shape == shape; };
    std::atomic<bool> all_alike = true;
    parallel_for(items.size(), ops, [&](std::size_t i) {
      if (!is_alike(items[i])) all_alike.store(false, std::memory_order_relaxed);
    });
    return all_alike ? items.size() : detail::partition_without_branches(items, is_alike, ops);
  }

  static std::size_t least_overlapped_axis(std::span<const Item> items, const Splits& splits, Counter auto& ops) {
    const std::size_t pairs = std::min<std::size_t>(items.size() / 2, items.size() > 1024 ? 128 : 16);
    const std::size_t stride = items.size() / pairs / 2;
    std::array<std::size_t, D> cost{};
    for (std::size_t i = 0; i < pairs; ++i) {
      const Point<2 * D>& a = items[i * stride].corners;
      const Point<2 * D>& b = items[(i * 7 % pairs + pairs) * stride].corners;
      for (std::size_t axis = 0; axis < D; ++axis) cost[axis] += (a[axis] <= b[D + axis]) & (b[axis] <= a[D + axis]);
    }
    ops.add(pairs);
    for (std::size_t axis = 0; axis < D; ++axis) cost[axis] = 64 * cost[axis] + splits[axis];  // Ties take turns.
    return static_cast<std::size_t>(std::ranges::min_element(cost) - cost.begin());
  }

  /// Splits at the roundest position, so that every node of the tree is a subtree of the splits.
  template <Counter C>
  static void arrange(std::span<Item> all, IndexRange range, Splits splits, C& ops) {
    constexpr std::uint32_t kLeaf = BoxTree<2 * D>::kFanOut;
    if (range.begin / kLeaf == (range.end - 1) / kLeaf) return;
    const std::uint32_t middle = highest_centre(range.begin + 1, range.end - 1);
    const std::span<Item> items = all.subspan(range.begin, range.size());
    const std::size_t axis = least_overlapped_axis(items, splits, ops);
    const std::size_t bound = axis + D * (splits[axis]++ % 2);  // Lower and upper bounds take turns.
    select_smallest(items, middle - range.begin, [bound](const Item& item) { return item.corners[bound]; }, ops);
    fork_join(
        items.size(), ops, [&](C& branch) { arrange(all, {range.begin, middle}, splits, branch); },
        [&](C& branch) { arrange(all, {middle, range.end}, splits, branch); });
  }

  BoxTree<2 * D> tree_;
};

}  // namespace geobound
