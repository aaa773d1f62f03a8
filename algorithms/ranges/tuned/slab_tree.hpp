/// Slab tree: the tuned structure for points in a rectangle. It is a layered range tree on the ranks of the
/// coordinates, with a fan-out of 64 (see slab_layers.hpp). Counts come from a wavelet tree, which takes far less of
/// the cache. Both must first search for the ranks of the query's sides, and then wait for memory on each level. So a
/// box goes to a grid first, which answers it at once if it has few points nearby (see point_grid.hpp). A tall
/// box is trimmed to the outline of the points before it enters a tree (see staircases.hpp).
#pragma once

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/ranges/detail/axis_ranks.hpp"
#include "geobound/algorithms/ranges/detail/point_grid.hpp"
#include "geobound/algorithms/ranges/detail/slab_layers.hpp"
#include "geobound/algorithms/ranges/detail/staircases.hpp"
#include "geobound/algorithms/ranges/detail/wavelet_counter.hpp"

namespace geobound {

/// Reports or counts the points in a closed rectangle. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis of a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n log n) with a logarithm to base 64, build O(n log n), query O(log n + k), count O(log n).
/// These hold on any input: the grid spends O(1) on a box, and each tree O(1) on a level, apart from the answers.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const SlabTree tree(points);
///     std::vector<Id> found;
///     tree.report({.lo = {0, 0}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(tree.count({.lo = {0, 0}, .hi = {4, 2}}) == 2);
class SlabTree {
 public:
  template <Counter C = NoCounter>
  explicit SlabTree(std::span<const Point2> points, C&& ops = {}) {
    const std::size_t size = points.size();
    const auto position = [](std::size_t i) { return static_cast<std::uint32_t>(i); };
    Buffer<double> xs;
    Buffer<double> ys_by_x;
    Buffer<Id> ids_by_x;
    std::tie(xs, ys_by_x, ids_by_x) = distribution_sort(
        size, ops, [&](std::size_t i) { return points[i][0]; }, [&](std::size_t i) { return points[i][1]; }, position);
    auto [ys, x_ranks, ids] = distribution_sort(size, ops, element_of(ys_by_x), position, element_of(ids_by_x));
    grid_ = detail::PointGrid(xs, ys_by_x, ids_by_x, ys, ops);
    ys_by_x = Buffer<double>();  // Freed early, to lower the peak use of memory.
    ids_by_x = Buffer<Id>();
    axes_ = {detail::AxisRanks(std::move(xs), ops), detail::AxisRanks(std::move(ys), ops)};
    outline_ = detail::Staircases(x_ranks, ops);
    counter_ = detail::WaveletCounter(x_ranks, ops);
    layers_ = detail::SlabLayers(std::move(x_ranks), std::move(ids), ops);
  }

  template <Counter C = NoCounter>
  void report(const Box2& query, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&query, 1}, sink, ops, [] {});
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box2> queries, AnswerList& answers, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t /*offset*/, std::span<const Box2> group) {
      report_group(group, answers, ops, [&] { answers.end_answer(); });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box2& query, C&& ops = {}) const {
    std::size_t total = 0;
    count_group({&query, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box2> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t offset, std::span<const Box2> group) {
      count_group(group, counts.subspan(offset, group.size()), ops);
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(grid_, axes_, outline_, layers_, counter_); }

 private:
  static constexpr std::uint32_t kMostFiltered = 128;  // A y-range of up to this many points is simply filtered.

  /// How a group of queries is shared between the grid and the trees.
  struct Plan {
    Plan(const detail::PointGrid& grid, std::span<const Box2> group, Counter auto& ops)
        : in_grid(grid.locate(group, windows, ops)), others(group) {
      if (in_grid == 0) return;
      std::size_t count = 0;
      for (std::size_t i = 0; i < group.size(); ++i) {
        if (!uses_grid(i)) declined[count++] = group[i];
      }
      others = std::span(declined).first(count);
    }

    [[nodiscard]] bool uses_grid(std::size_t query) const { return (in_grid >> query) % 2 == 1; }

    std::array<detail::GridWindow, kGroupSize> windows;
    std::array<Box2, kGroupSize> declined;
    std::uint64_t in_grid;         // A bit for each query.
    std::span<const Box2> others;  // The queries for the trees, in their order.
  };

  /// The boxes of a group in rank space, with long y-ranges trimmed.
  std::array<RankBox<2>, kGroupSize> in_ranks(std::span<const Box2> group, Counter auto& ops) const {
    std::array<RankBox<2>, kGroupSize> ranks;
    for (std::size_t axis = 0; axis < 2; ++axis) axes_[axis].rank_sides<2>(group, axis, ranks, ops);
    for (RankBox<2>& box : std::span(ranks).first(group.size())) {
      if (box[1].size() > kMostFiltered && !box[0].empty()) outline_.trim(box);
    }
    ops.add(group.size());
    return ranks;
  }

  void report_group(std::span<const Box2> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    const Plan plan(grid_, group, ops);
    std::size_t next = 0;
    const auto report_from_grid = [&] {
      for (; plan.uses_grid(next); ++next) {
        grid_.report(group[next], plan.windows[next], sink, ops);
        end_answer();
      }
    };
    report_from_grid();
    if (plan.others.empty()) return;
    const auto ranks = in_ranks(plan.others, ops);
    layers_.report(std::span(ranks).first(plan.others.size()), sink, ops, [&] {
      end_answer();
      ++next;
      report_from_grid();
    });
  }

  void count_group(std::span<const Box2> group, std::span<std::size_t> counts, Counter auto& ops) const {
    const Plan plan(grid_, group, ops);
    std::array<std::size_t, kGroupSize> by_ranks;
    if (!plan.others.empty()) count_by_ranks(plan.others, by_ranks, ops);
    for (std::size_t i = 0, next = 0; i < group.size(); ++i)
      counts[i] = plan.uses_grid(i) ? grid_.count(group[i], plan.windows[i], ops) : by_ranks[next++];
  }

  /// Within the box's y-range, counts the points left of its right side and subtracts those left of its left side. A
  /// side beyond all points needs no search. If the y-range holds few points, testing them all is quicker.
  void count_by_ranks(std::span<const Box2> group, std::span<std::size_t> counts, Counter auto& ops) const {
    const auto ranks = in_ranks(group, ops);
    const std::span<const std::uint32_t> all = layers_.x_ranks();
    std::array<detail::WaveletProbe, 2 * kGroupSize> probes;
    const auto is_filtered = [&](IndexRange xs, IndexRange ys) {
      return xs.size() < all.size() && ys.size() <= kMostFiltered;
    };
    std::size_t count = 0;
    for (const auto& [xs, ys] : std::span(ranks).first(group.size())) {
      if (is_filtered(xs, ys)) {
        prefetch(all.data() + ys.begin, ys.size());
      } else {
        if (xs.begin > 0) probes[count++] = {ys, xs.begin, 0};
        if (xs.end < all.size()) probes[count++] = {ys, xs.end, 0};
      }
    }
    if (count > 0) counter_.count_left(std::span(probes).first(count), ops);
    for (std::size_t i = 0, next = 0; i < group.size(); ++i) {
      const auto [xs, ys] = ranks[i];
      if (is_filtered(xs, ys)) {
        ops.add(ys.size());
        counts[i] = simd::count_ranks(all.data() + ys.begin, ys.size(), xs.begin, xs.end);
      } else {
        const std::uint32_t left_of_box = xs.begin > 0 ? probes[next++].found : 0;
        counts[i] = (xs.end < all.size() ? probes[next++].found : ys.size()) - left_of_box;
      }
    }
  }

  detail::PointGrid grid_;
  std::array<detail::AxisRanks, 2> axes_;
  detail::Staircases outline_;
  detail::SlabLayers layers_;
  detail::WaveletCounter counter_;
};

}  // namespace geobound
