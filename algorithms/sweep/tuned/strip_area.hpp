/// Strip area: the tuned, parallel method for the area of a union. The rectangles are clipped to strips, which are
/// swept side by side. A thin strip has few rectangles on its sweep line, so its status is a short sorted array; where
/// that grows long, the strip is swept with a segment tree instead. Space O(n), time O(n log n). The result is the
/// exact area, rounded to the nearest double.
#pragma once

#include <mutex>

#include "geobound/algorithms/sweep/area_sweep.hpp"
#include "geobound/algorithms/sweep/detail/array_sweeps.hpp"
#include "geobound/algorithms/sweep/detail/strips.hpp"

namespace geobound {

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
  /// Drops what has no area, or lies within rectangles that fill the strip's height. On dense input that is most.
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
      if (box.lo[1] == height.lo && box.hi[1] == height.hi) filled_until = std::max(filled_until, box.hi[0]);
    }
    ops.add(strip.size());
    boxes.resize(kept);
    return boxes;
  }
};

}  // namespace geobound
