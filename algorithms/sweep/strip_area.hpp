/// Strip area: the tuned, parallel method for the area of a union. The rectangles are clipped to strips, which are
/// swept side by side. A thin strip has few rectangles on its sweep line, so its status is a short sorted array; where
/// that grows long, the strip is swept with a segment tree instead. Space O(n), time O(n log n). The result is the
/// exact area, rounded to the nearest double.
#pragma once

#include <mutex>

#include "algorithms/sweep/area_sweep.hpp"
#include "algorithms/sweep/strips.hpp"

namespace geobound {

class StripArea {
 public:
  template <Counter C = NoCounter>
  static double area(std::span<const Box2> boxes, C&& ops = {}) {
    const Strips<Box2> strips(boxes, ops);
    ExactArea total;
    std::mutex mutex;
    parallel_tasks(strips.size(), ops, [&](std::size_t index, auto& branch) {
      const Buffer<Box2> clipped = clip(strips.load(index, branch), branch);
      ExactArea part;
      if (!sweep_with_array(clipped, part, branch)) {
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
  static constexpr std::size_t kMostStepsPerBox = 256;

  struct Live {
    std::int64_t bottom;
    std::int64_t top;
    double right;
  };

  /// Drops what has no area, or lies within rectangles that fill the strip's height. On dense input that is most.
  static Buffer<Box2> clip(const Strip& strip, Counter auto& ops) {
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

  /// False if the heights do not fit 64-bit integers, or the status is too long. The boxes are in order of x.
  static bool sweep_with_array(std::span<const Box2> boxes, ExactArea& area, Counter auto& ops) {
    BitRange bits;
    for (const Box2& box : boxes) {
      bits.include(Dyadic(box.lo[1]));
      bits.include(Dyadic(box.hi[1]));
    }
    if (boxes.empty()) return true;
    if (bits.width() > 62 || bits.lowest < -1000) return false;
    const double scale = std::ldexp(1.0, -bits.lowest);

    Buffer<Live> live(boxes.size());
    std::size_t size = 0;
    std::size_t steps = 0;
    std::int64_t covered = 0;
    double next_end = kInfinity;
    for (std::size_t next = 0; next < boxes.size() || size > 0;) {
      double x = next_end;
      if (next < boxes.size() && boxes[next].lo[0] < next_end) {
        const Box2& box = boxes[next++];
        x = box.lo[0];
        const Live fresh{static_cast<std::int64_t>(box.lo[1] * scale), static_cast<std::int64_t>(box.hi[1] * scale),
                         box.hi[0]};
        std::size_t slot = size++;
        for (; slot > 0 && fresh.bottom < live[slot - 1].bottom; --slot) live[slot] = live[slot - 1];
        live[slot] = fresh;
      }
      steps += size;
      if (steps > kMostStepsPerBox * (next + boxes.size() / 16)) break;
      const std::int64_t before = covered;
      std::tie(size, covered, next_end) = renew(std::span(live).first(size), x);
      area.add(x, before - covered, bits.lowest);
    }
    ops.add(steps);
    return size == 0;
  }

  /// Drops the rectangles that end by x. Returns how many stay, the length that they cover, and their next end.
  static std::tuple<std::size_t, std::int64_t, double> renew(std::span<Live> live, double x) {
    std::size_t kept = 0;
    std::int64_t covered = 0;
    std::int64_t reach = live.front().bottom;
    double next_end = kInfinity;
    for (const Live box : live) {
      if (box.right <= x) continue;
      live[kept++] = box;
      const std::int64_t top = std::max(reach, box.top);
      covered += top - std::max(reach, box.bottom);
      reach = top;
      next_end = std::min(next_end, box.right);
    }
    return {kept, covered, next_end};
  }
};

}  // namespace geobound
