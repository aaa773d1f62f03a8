/// The naive method for the area of a union. The left and right sides of the rectangles cut the plane into vertical
/// slabs. For each slab, go through all rectangles from the bottom up, and add up the height that they cover there.
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/containers/column_scan.hpp"
#include "geobound/algorithms/sweep/detail/exact_area.hpp"

namespace geobound {

/// Computes the area of a union of rectangles. The result is the exact area, rounded to the nearest double.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: std::overflow_error if the area is too large for a double. LimitExceeded if there are too many rectangles,
/// or if the memory limit is reached.
/// Bounds: space O(n), time O(n²).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     assert(AreaScan::area(boxes) == 8);  // 4 + 4 + 1, less the overlap of 1.
struct AreaScan {
  template <Counter C = NoCounter>
  static double area(std::span<const Box2> given, C&& ops = {}) {
    constexpr std::size_t kTasks = 32;
    auto boxes = tabulate(given.size(), ops, element_of(given));
    merge_sort(boxes, [](const Box2& a, const Box2& b) { return a.lo[1] < b.lo[1]; }, ops);
    const auto sides = [&](std::size_t axis) {
      return tabulate(2 * boxes.size(), ops,
                      [&](std::size_t i) { return i % 2 == 0 ? boxes[i / 2].lo[axis] : boxes[i / 2].hi[axis]; });
    };
    Buffer<double> xs = sides(0);
    merge_sort(xs, std::less<>(), ops);
    const Buffer<double> ys = sides(1);
    const ColumnScan<2> scan(boxes.size(), [&](std::size_t i) { return Point2{boxes[i].lo[0], boxes[i].hi[0]}; }, ops);

    std::vector<detail::ExactArea> parts(kTasks);
    for (const detail::DigitWindow& window : detail::DigitWindow::for_values(ys)) {
      const auto digits = tabulate(ys.size(), ops, [&](std::size_t i) { return window.digit_of(ys[i]); });
      parallel_tasks(kTasks, ops, [&](std::size_t task, auto& branch) {
        for (std::size_t slab = task; slab + 1 < xs.size(); slab += kTasks) {
          Int128 covered = 0;
          std::size_t top = 0;  // The index in ys of the highest top side so far, or 0 if there is none.
          const auto cover = [&](Id i) {
            if (top > 0 && ys[2 * i + 1] <= ys[top]) return;
            covered += digits[2 * i + 1] - digits[top > 0 && ys[2 * i] < ys[top] ? top : 2 * i];
            top = 2 * i + 1;
          };
          scan.report({{-kInfinity, xs[slab + 1]}, {xs[slab], kInfinity}}, cover, branch);
          parts[task].add(xs[slab + 1], covered, window.exponent());
          parts[task].add(xs[slab], -covered, window.exponent());
        }
      });
    }
    for (const detail::ExactArea& part : std::span(parts).subspan(1)) parts[0] += part;
    return parts[0].rounded();
  }
};

}  // namespace geobound
