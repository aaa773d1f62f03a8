/// The tuned structure for points in three dimensions: a kd-tree on the ranks of the coordinates. A kd-tree is slowest
/// on a thin, wide slice, which cuts many cells and holds few points. So the points are also kept sorted along each
/// axis. If a query's range on some axis holds at most about 2 sqrt(n) points, these are filtered with SIMD instead.
/// A wide slice with more points, up to O(n^(2/3)), is searched in a tree of bounding boxes over the same sorted order.
/// The kd-tree cuts the three axes in turn, so each side of a box meets O(n^(2/3)) of its cells (see kd_order.hpp).
#pragma once

#include <cmath>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_tree.hpp"
#include "geobound/algorithms/ranges/detail/axis_ranks.hpp"
#include "geobound/algorithms/ranges/detail/kd_order.hpp"

namespace geobound {

/// Reports or counts the points in a closed box, in three dimensions. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis of a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(n^(2/3) + k), count O(n^(2/3)). If the box's range on
/// some axis holds m <= 2 sqrt(n) points, both take O(log n + m).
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
      : thin_(2 * static_cast<std::uint32_t>(std::sqrt(points.size()))),
        layer_(std::cbrt(RankBlocks<3>::kSize * std::pow(points.size(), 2))) {
    Buffer<RankPoint<3>> ranked(checked_object_count(points.size()));
    detail::touch_pages(std::as_writable_bytes(std::span(ranked)));
    const std::array<Buffer<Id>, 3> orders = sort_axes(points, ops);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      parallel_for(ranked.size(), ops, [&, order = std::span(orders[axis])](std::size_t rank) {
        prefetch_ahead(ranked, order, rank);
        ranked[order[rank]].point[axis] = static_cast<std::uint32_t>(rank);
        ranked[order[rank]].id = order[rank];
      });
    }
    std::array<RankBlocks<3>, 3> sorted;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      sorted[axis] = RankBlocks<3>(ranked.size(), gathered(ranked, orders[axis]), ops);
    }
    detail::write_in_kd_order(sorted, ranked, ops);
    for (std::size_t axis = 0; axis < 3; ++axis) slices_[axis] = RankTree<3>(std::move(sorted[axis]), ops);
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
      const auto boxes = std::span(plan.boxes).first(group.size());
      for (std::size_t i = 0; i < group.size(); ++i) {
        counts[offset + i] = slices_[plan.slices[i].axis].leaves().count(plan.slices[i].blocks, boxes[i], ops);
      }
      for (std::size_t axis = 0; axis < 3; ++axis) {
        if (plan.for_slice[axis] != 0) slices_[axis].count(boxes, plan.for_slice[axis], counts.subspan(offset), ops);
      }
      tree_.count(boxes, plan.for_tree, counts.subspan(offset), ops);
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(keys_, slices_, tree_); }

 private:
  static constexpr std::uint32_t kMostFiltered = 768;  // Any wide slice of up to this many points is filtered.

  struct Slice {
    std::size_t axis;
    IndexRange blocks;
  };

  /// How to answer a group of queries. Query i goes to the kd-tree if bit i of `for_tree` is set, and to the tree over
  /// axis a if bit i of for_slice[a] is. Its blocks are then empty. Otherwise they hold all its answers.
  struct Plan {
    std::array<RankBox<3>, kGroupSize> boxes;
    std::array<Slice, kGroupSize> slices;
    std::array<std::uint32_t, 3> for_slice{};
    std::uint32_t for_tree = 0;
  };

  /// Fills `keys_`, and returns the ids in order along each axis. If many points agree on an axis, their ties are
  /// broken by the next axis. Otherwise, a cut through a wall of such points would leave both halves spread over all of
  /// it.
  std::array<Buffer<Id>, 3> sort_axes(std::span<const Point3> points, Counter auto& ops) {
    const std::size_t size = points.size();
    std::array<Buffer<Id>, 3> orders;
    std::array<bool, 3> is_tied{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Buffer<double> keys;
      std::tie(keys, orders[axis]) = distribution_sort(
          size, ops, [&](std::size_t i) { return points[i][axis]; }, [](std::size_t i) { return static_cast<Id>(i); });
      is_tied[axis] = has_long_tie(keys, ops);
      keys_[axis] = detail::AxisRanks(std::move(keys), ops);
    }
    for (std::size_t axis = 3; axis-- > 0;) {
      if (!is_tied[axis]) continue;
      const Buffer<Id>& next = orders[(axis + 1) % 3];
      const auto keys = tabulate(size, ops, [&](std::size_t i) { return points[next[i]][axis]; });
      orders[axis] = std::get<1>(distribution_sort(size, ops, element_of(keys), element_of(next)));
    }
    return orders;
  }

  /// Whether some value is repeated often enough to fill a layer.
  bool has_long_tie(std::span<const double> keys, Counter auto& ops) const {
    const auto layer = static_cast<std::size_t>(layer_) + 1;
    for (std::size_t i = layer; i < keys.size(); i += layer) {
      ops.add();
      if (keys[i - layer] == keys[i]) return true;
    }
    return false;
  }

  /// Whether the box's range on an axis holds fewer points than the box covers of a layer across that axis. The kd-tree
  /// would have to test at least those.
  [[nodiscard]] bool is_wide_slice(const RankBox<3>& box, std::size_t axis) const {
    const auto size = static_cast<double>(tree_.leaves().ids().size());
    return box[axis].size() * size * size <= layer_ * box[(axis + 1) % 3].size() * box[(axis + 2) % 3].size();
  }

  [[nodiscard]] Plan plan_for(std::span<const Box3> group, Counter auto& ops) const {
    Plan plan;
    for (std::size_t axis = 0; axis < 3; ++axis) keys_[axis].rank_sides<3>(group, axis, plan.boxes, ops);
    for (std::size_t i = 0; i < group.size(); ++i) {
      const RankBox<3>& box = plan.boxes[i];
      const auto axis = static_cast<std::size_t>(std::ranges::min_element(box, {}, &IndexRange::size) - box.begin());
      const bool is_wide = is_wide_slice(box, axis);
      const bool is_thin = box[axis].size() <= thin_ || (is_wide && box[axis].size() <= kMostFiltered);
      plan.slices[i] = {axis, is_thin ? RankBlocks<3>::around(box[axis]) : IndexRange{0, 0}};
      if (is_thin) {
        slices_[axis].leaves().prefetch_block(plan.slices[i].blocks.begin);
      } else {
        (is_wide ? plan.for_slice[axis] : plan.for_tree) |= 1U << i;
      }
    }
    return plan;
  }

  void report_group(std::span<const Box3> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    const Plan plan = plan_for(group, ops);
    tree_.report(std::span(plan.boxes).first(group.size()), plan.for_tree, sink, ops, [&](std::uint32_t i) {
      const auto [axis, blocks] = plan.slices[i];
      if ((plan.for_slice[axis] >> i) % 2 == 1) {
        slices_[axis].report({&plan.boxes[i], 1}, kEveryQuery, sink, ops, [](std::uint32_t /*query*/) {});
      } else {
        slices_[axis].leaves().report(blocks, plan.boxes[i], sink, ops);
      }
      end_answer();
    });
  }

  std::uint32_t thin_;  // Filtering up to this many points is no slower than the tree.
  double layer_;        // The points in a layer of the kd-tree's leaves, about n^(2/3).
  std::array<detail::AxisRanks, 3> keys_;
  std::array<RankTree<3>, 3> slices_;
  RankTree<3> tree_;
};

}  // namespace geobound
