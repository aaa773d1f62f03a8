/// Strip area: the tuned method for the area of a union. The plane is cut into strips, the rectangles are clipped to
/// them, and the strips are swept in parallel. In a thin strip the sweep line meets few rectangles at a time, so a
/// short sorted array serves as the status. If that array grows too long, the strip is swept again with a segment tree.
#pragma once

#include <mutex>

#include "geobound/algorithms/sweep/area_sweep.hpp"
#include "geobound/algorithms/sweep/detail/array_sweeps.hpp"
#include "geobound/algorithms/sweep/detail/strips.hpp"

namespace geobound {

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
///     assert(StripArea::area(boxes) == 8);  // 4 + 4 + 1, less the overlap of 1.
class StripArea {
 public:
  template <Counter C = NoCounter>
  static double area(std::span<const Box2> boxes, C&& ops = {}) {
    const detail::Strips<Box2> strips(boxes, ops);
    detail::ExactArea total;
    std::mutex mutex;
    parallel_tasks(strips.size(), ops, [&](std::size_t index, auto& branch) {
      const Buffer<Box2> clipped = clip(strips.load(index, branch), branch);
      detail::ExactArea part;
      if (!detail::sweep_with_array(clipped, part, branch)) {
        part = {};
        const auto sort = [&](std::size_t size, const auto& key_of) {
          SortedKeys sorted{tabulate(size, branch, key_of), {}};
          sorted.ids = sort_with_order(sorted.keys, branch);
          return sorted;
        };
        AreaSweep::add_area(clipped, part, sort, branch);
      }
      const std::scoped_lock lock(mutex);
      total += part;
    });
    return total.rounded();
  }

 private:
  /// Clips the rectangles to the strip. Drops those that have no area, and those hidden by earlier rectangles that fill
  /// the strip's whole height. On dense input, this drops most of them.
  static Buffer<Box2> clip(const detail::Strip& strip, Counter auto& ops) {
    Buffer<Box2> boxes(strip.size());
    const auto highest = std::max_element(strip.tops.begin(), strip.tops.begin() + std::ssize(boxes));
    const Interval height{strip.floor, std::min(strip.ceiling, *highest)};
    std::size_t kept = 0;
    double filled_until = -kInfinity;
    for (std::size_t i = 0; i < strip.size(); ++i) {
      const Box2 box{{strip.lefts[i], std::max(strip.bottoms[i], height.lo)},
                     {strip.rights[i], std::min(strip.tops[i], height.hi)}};
      boxes[kept] = box;
      kept += (box.lo[1] < box.hi[1]) & (std::max(box.lo[0], filled_until) < box.hi[0]);
      if ((box.lo[1] == height.lo) & (box.hi[1] == height.hi)) filled_until = std::max(filled_until, box.hi[0]);
    }
    ops.add(strip.size());
    boxes.resize(kept);
    return boxes;
  }
};

}  // namespace geobound
