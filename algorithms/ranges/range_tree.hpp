/// Range tree (Bentley 1979): a balanced tree on the first axis, in which every node has a range tree of its points on
/// the remaining axes. The layered range tree (Willard 1978, Lueker 1978) adds fractional cascading: on the last axis
/// it does one binary search and then follows links from list to list, which saves a factor of log n in a query.
/// Coordinates are replaced by their ranks in the order (coordinate, id), so no two points tie.
#pragma once

#include <span>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/ranges/detail/range_tree_layers.hpp"

namespace geobound {

/// Reports or counts the points in a closed box, in D dimensions. A point's id is its position in the input. Use it
/// through the aliases RangeTree<D> and LayeredRangeTree<D>.
///
/// Requires: finite coordinates, and lo <= hi on every axis of a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached. The size is estimated first,
/// so a tree that is far too large is refused before the build starts.
/// Bounds: for D >= 2, space and build O(n log^(D-1) n). RangeTree: query O(log^D n + k), count O(log^D n).
/// LayeredRangeTree: query O(log^(D-1) n + k), count O(log^(D-1) n).
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const RangeTree<2> tree(points);
///     std::vector<Id> found;
///     tree.report({.lo = {0, 0}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(tree.count({.lo = {0, 0}, .hi = {4, 2}}) == 2);
///     assert(LayeredRangeTree<2>(points).count({.lo = {0, 0}, .hi = {4, 2}}) == 2);
template <std::size_t D, bool Cascading>
class BasicRangeTree {
 public:
  template <Counter C = NoCounter>
  explicit BasicRangeTree(std::span<const Point<D>> points, C&& ops = {}) {
    const std::size_t size = points.size();
    const std::size_t height = std::bit_width(std::bit_ceil(size)) - 1;
    require_memory(static_cast<double>(size * sizeof(detail::RankedId)) * arrays_on_last_axis(height));
    detail::RankTable<D> ranks;
    Buffer<detail::RankedId> by_first_axis;
    for (std::size_t axis = 0; axis < D; ++axis) {
      SortedKeys sorted = merge_sort_keys(size, [&](std::size_t i) { return points[i][axis]; }, ops);
      coordinates_[axis] = std::move(sorted.keys);
      const std::span<const Id> ids = sorted.ids;
      if (axis > 0) {
        ranks[axis] = ranks_of(ids, ops);
        continue;
      }
      by_first_axis = tabulate(
          size, ops, [&](std::size_t rank) { return detail::RankedId{static_cast<std::uint32_t>(rank), ids[rank]}; });
    }
    root_ = Root(std::move(by_first_axis), height, ranks, ops);
  }

  template <Counter C = NoCounter>
  void report(const Box<D>& query, IdSink auto&& sink, C&& ops = {}) const {
    search(query, ops, [&](const auto& points) {
      emit_all(sink, points);
      ops.add(points.size());
    });
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box<D>> queries, AnswerList& answers, C&& ops = {}) const {
    const auto emit = [&](const auto& points) {
      emit_all(answers, points);
      ops.add(points.size());
    };
    search_batch(queries, ops, emit, [&] { answers.end_answer(); });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box<D>& query, C&& ops = {}) const {
    std::size_t total = 0;
    search(query, ops, [&](const auto& points) { total += points.size(); });
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box<D>> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    std::size_t done = 0;
    std::size_t total = 0;
    search_batch(
        queries, ops, [&](const auto& points) { total += points.size(); },
        [&] { counts[done++] = std::exchange(total, 0); });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(coordinates_, root_); }

 private:
  using Root = detail::RangeLayer<D, 0, Cascading>;

  /// How many arrays of n points the last axis has. There is one for each way to choose a node height on each of the D
  /// - 1 earlier axes, where no height exceeds the one before: (height + D - 1) choose (D - 1) in all.
  static double arrays_on_last_axis(std::size_t height) {
    double arrays = 1;
    for (std::size_t i = 1; i < D; ++i) arrays *= static_cast<double>(height + i) / static_cast<double>(i);
    return arrays;
  }

  void search(const Box<D>& query, Counter auto& ops, const auto& visit) const {
    const RankBox<D> ranks = positions_within(coordinates_, query, ops);
    root_.search({0, static_cast<std::uint32_t>(coordinates_[0].size())}, ranks, ops, visit);
  }

  void search_batch(std::span<const Box<D>> queries, Counter auto& ops, const auto& visit,
                    const auto& end_answer) const {
    for_each_group(queries, [&](std::size_t /*offset*/, std::span<const Box<D>> group) {
      std::array<RankBox<D>, kGroupSize> ranks;
      find_positions_within<D>(coordinates_, group, ranks, ops);
      root_.search_group(std::span(ranks).first(group.size()), ops, visit, end_answer);
    });
  }

  std::array<Buffer<double>, D> coordinates_;
  Root root_;
};

template <std::size_t D>
using RangeTree = BasicRangeTree<D, false>;

template <std::size_t D>
using LayeredRangeTree = BasicRangeTree<D, true>;

}  // namespace geobound
