/// The area of a union of rectangles, by Bentley's sweep (1977). A vertical line moves from left to right, and the
/// status is a segment tree of the y-intervals that it meets. A node needs no list of its intervals: it keeps only
/// their number, and the length that is covered within its range. The root's covered length is the length of the sweep
/// line inside the union.
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/sweep/detail/exact_area.hpp"

namespace geobound {

/// The status of the sweep: it keeps the total length covered by a changing set of intervals. The m + 1 coordinates
/// `ys` cut the axis into m gaps, and an interval is a range of gaps. Lengths are integers, in units of
/// 2^window.exponent(). Node i has the children 2i and 2i + 1, and gap g is the leaf m + g.
///
/// Requires: two or more finite `ys` in ascending order. A range must not be empty, and may be removed only after it
/// has been added.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space and build O(m), change O(log m), covered O(1).
/// Thread safety: change() must not run at the same time as any other call.
///
/// Example:
///
///     const std::vector<double> ys{0, 1, 3, 7};
///     NoCounter ops;
///     CoverTree tree(ys, detail::DigitWindow::for_values(ys).front(), ops);  // The unit is 1 here.
///     tree.change({0, 2}, +1, ops);                                          // Adds [0, 3].
///     tree.change({1, 3}, +1, ops);                                          // Adds [1, 7].
///     assert(tree.covered() == 7);
///     tree.change({0, 2}, -1, ops);
///     assert(tree.covered() == 6);
class CoverTree {
 public:
  CoverTree(std::span<const double> ys, const detail::DigitWindow& window, Counter auto& ops)
      : gaps_(ys.size() - 1), nodes_(2 * gaps_) {
    parallel_for(gaps_, ops, [&](std::size_t gap) {
      nodes_[gaps_ + gap] = {window.digit_of(ys[gap + 1]) - window.digit_of(ys[gap]), 0, 0};
    });
    for (std::size_t i = gaps_; i-- > 1;) nodes_[i] = {nodes_[2 * i].length + nodes_[2 * i + 1].length, 0, 0};
    ops.add(gaps_);
  }

  /// Adds an interval (by = 1) or removes one (by = -1). This changes the counts of its canonical nodes, and then
  /// recomputes the covered lengths on the paths from its first and last leaf to the root.
  void change(IndexRange gaps, int by, Counter auto& ops) {
    for (std::size_t first = gaps_ + gaps.begin, end = gaps_ + gaps.end; first < end; first /= 2, end /= 2) {
      if (first % 2 == 1) renew(first++, by, ops);
      if (end % 2 == 1) renew(--end, by, ops);
    }
    for (const std::size_t leaf : {gaps_ + gaps.begin, gaps_ + gaps.end - 1}) {
      for (std::size_t node = leaf / 2; node > 0; node /= 2) renew(node, 0, ops);
    }
  }

  void prefetch_paths(IndexRange gaps) const {
    constexpr std::size_t kUncachedLevels = 6;
    for (std::size_t level = 0; level < kUncachedLevels; ++level) {
      for (const std::size_t gap : {gaps.begin, gaps.end - 1})
        prefetch(&nodes_[((gaps_ + gap) >> level) & ~std::size_t{1}], 2);
    }
  }

  [[nodiscard]] Int128 covered() const { return nodes_[1].covered; }

 private:
  struct Node {
    Int128 length;
    Int128 covered;
    int count;
  };

  void renew(std::size_t i, int by, Counter auto& ops) {
    Node& node = nodes_[i];
    node.count += by;
    if (node.count > 0) {
      node.covered = node.length;
    } else {
      node.covered = i >= gaps_ ? 0 : nodes_[2 * i].covered + nodes_[2 * i + 1].covered;
    }
    ops.add();
  }

  std::size_t gaps_;
  Buffer<Node> nodes_;
};

/// Computes the area of a union of rectangles. The result is the exact area, rounded to the nearest double.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: std::overflow_error if the area is too large for a double. LimitExceeded if there are too many rectangles,
/// or if the memory limit is reached.
/// Bounds: space O(n), time O(n log n).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     assert(AreaSweep::area(boxes) == 8);  // 4 + 4 + 1, less the overlap of 1.
struct AreaSweep {
  template <Counter C = NoCounter>
  static double area(std::span<const Box2> boxes, C&& ops = {}) {
    detail::ExactArea area;
    add_area(
        boxes, area, [&](std::size_t size, const auto& key_of) { return merge_sort_keys(size, key_of, ops); }, ops);
    return area.rounded();
  }

  /// Adds the area of the union to `area`, without rounding. The caller chooses the sorting method: sort(size, key_of)
  /// must sort key_of(0), ..., key_of(size - 1) and return them as SortedKeys.
  static void add_area(std::span<const Box2> boxes, detail::ExactArea& area, const auto& sort, Counter auto& ops) {
    const auto sorted_sides = [&](std::size_t axis) {
      return sort(2 * boxes.size(),
                  [&](std::size_t i) { return i % 2 == 0 ? boxes[i / 2].lo[axis] : boxes[i / 2].hi[axis]; });
    };
    const SortedKeys heights = sorted_sides(1);
    Buffer<double> ys;
    Buffer<IndexRange> gaps(boxes.size());
    for (std::size_t i = 0; i < heights.keys.size(); ++i) {
      if (ys.empty() || ys.back() < heights.keys[i]) ys.push_back(heights.keys[i]);
      IndexRange& range = gaps[heights.ids[i] / 2];
      (heights.ids[i] % 2 == 0 ? range.begin : range.end) = static_cast<std::uint32_t>(ys.size() - 1);
    }
    ops.add(heights.keys.size());
    if (ys.size() < 2) return;

    const SortedKeys events = sorted_sides(0);
    const auto spans = tabulate(events.ids.size(), ops, [&](std::size_t i) { return gaps[events.ids[i] / 2]; });
    for (const detail::DigitWindow& window : detail::DigitWindow::for_values(ys)) {
      CoverTree status(ys, window, ops);
      for (std::size_t i = 0; i < spans.size(); ++i) {
        if (i + 2 < spans.size() && !spans[i + 2].empty()) status.prefetch_paths(spans[i + 2]);
        if (spans[i].empty()) continue;
        const Int128 before = status.covered();
        status.change(spans[i], events.ids[i] % 2 == 0 ? 1 : -1, ops);
        // The area is the sum of (next x - x) * covered length. Summation by parts turns that into the sum of
        // x * (length before - length after), which needs no difference of two x and so stays exact.
        area.add(events.keys[i], before - status.covered(), window.exponent());
      }
    }
  }
};

}  // namespace geobound
