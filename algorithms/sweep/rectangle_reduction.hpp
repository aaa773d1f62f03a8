/// Rectangle intersection by reduction to two simpler problems (Bentley and Wood 1980): two rectangles meet if their
/// edges cross, or if one encloses a corner of the other.
///
/// To find each pair only once, look at the lower left corner of their intersection. Coordinates are first replaced by
/// their ranks, so that no two are equal. That corner is then either the lower left corner of one rectangle, or the
/// point where the left edge of one crosses the bottom edge of the other, and never both.
#pragma once

#include "geobound/algorithms/intervals/dynamic_interval_tree.hpp"
#include "geobound/algorithms/sweep/detail/sticks.hpp"
#include "geobound/algorithms/sweep/enclosure_sweep.hpp"
#include "geobound/algorithms/sweep/segment_sweep.hpp"  // IWYU pragma: export

namespace geobound {

/// Finds the pairs of closed rectangles that share a point. Call it through report_pairs() or count_pairs(). An id is a
/// position in the input. Crossings is the method for the edges: CrossingSweep, or CrossingDivide from
/// segment_divide.hpp.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: LimitExceeded if there are too many rectangles, or if the memory limit is reached.
/// Bounds: space O(n), time O(n log n + k), count O(n log² n).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     assert(count_pairs<RectangleReduction<CrossingSweep>>(boxes) == 1);
template <class Crossings>
class RectangleReduction {
 public:
  template <Counter C>
  static void find(std::span<const Box2> rectangles, auto& output, C& ops) {
    const Buffer<Box2> ranked = in_rank_space(rectangles, ops);
    fork_join(
        ranked.size(), ops,
        [&](C& branch) { Crossings::find(edges(ranked, 0, branch), edges(ranked, 1, branch), output, branch); },
        [&](C& branch) { with_writer(output, [&](auto& writer) { find_enclosed_corners(ranked, writer, branch); }); });
  }

 private:
  /// Edges and rectangles are shortened by half a rank at their lower left corner. Otherwise every rectangle would be
  /// paired with itself there.
  static constexpr double kPastCorner = 0.5;

  /// Replaces each coordinate by its rank on its axis. Among equal coordinates, the lower bounds rank first, so
  /// rectangles that only touch still meet.
  static Buffer<Box2> in_rank_space(std::span<const Box2> boxes, Counter auto& ops) {
    const std::size_t size = boxes.size();
    Buffer<Box2> ranked(size);
    for (const std::size_t axis : {0, 1}) {
      const auto bound = [&](auto& all, std::size_t i) -> auto& {
        return i < size ? all[i].lo[axis] : all[i - size].hi[axis];
      };
      const SortedKeys sorted = merge_sort_keys(2 * size, [&](std::size_t i) { return bound(boxes, i); }, ops);
      parallel_for(2 * size, ops,
                   [&](std::size_t rank) { bound(ranked, sorted.ids[rank]) = static_cast<double>(rank); });
    }
    return ranked;
  }

  /// The bottom edges for axis 0, the left ones for axis 1.
  static Buffer<detail::Stick> edges(std::span<const Box2> boxes, std::size_t axis, Counter auto& ops) {
    return tabulate(boxes.size(), ops, [&](std::size_t i) {
      return detail::Stick{
          boxes[i].lo[1 - axis], {boxes[i].lo[axis] + kPastCorner, boxes[i].hi[axis]}, static_cast<Id>(i)};
    });
  }

  static void find_enclosed_corners(std::span<const Box2> boxes, auto& writer, Counter auto& ops) {
    const auto corners = tabulate(boxes.size(), ops, [&](std::size_t i) { return boxes[i].lo; });
    const auto trimmed = [&](std::size_t i) { return Box2{{corners[i][0] + kPastCorner, corners[i][1]}, boxes[i].hi}; };
    const EnclosureSweep<DynamicIntervalTree> enclosure(tabulate(boxes.size(), ops, trimmed), ops);
    enclosure.sweep(corners, ops, [&](Id id, const DynamicIntervalTree& status) {
      if constexpr (CountingWriter<decltype(writer)>) {
        writer.add(status.count(corners[id][1], ops));
      } else {
        status.report(corners[id][1], [&](Id other) { writer(id, other); }, ops);
      }
    });
  }
};

}  // namespace geobound
