/// Two sweeps for the area of a union of rectangles, whose status is a plain array sorted by the bottom sides. With s
/// rectangles in the status they take O(n s) time, so they give up if s grows large. Both are exact: at each event,
/// they add x * (covered length before - covered length after) to an ExactArea.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/sweep/detail/exact_area.hpp"

namespace geobound::detail {

/// The faster status, for y-coordinates that are all 64-bit integers times 2^exponent. Lengths are then exact integers.
/// Its loops have no branch that depends on a box, because the processor could not predict one.
class LengthStatus {
 public:
  LengthStatus(std::size_t boxes, int exponent)
      : live_(boxes), spare_(boxes), exponent_(exponent), scale_(std::ldexp(1.0, -exponent)) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double next_end() const { return next_end_; }

  /// Copies the status to the spare array with the box at its sorted place. The same pass sums the gaps, the parts of
  /// the box's height that were not yet covered.
  void insert(const Box2& box, ExactArea& area) {
    const Live added{static_cast<std::int64_t>(box.lo[1] * scale_), static_cast<std::int64_t>(box.hi[1] * scale_),
                     box.hi[0]};
    const std::span<const Live> live(live_.data(), size_++);
    Live* const merged = spare_.data();
    std::int64_t reach = added.bottom;
    std::int64_t gaps = 0;
    std::size_t slot = 0;
    for (std::size_t i = 0; i < live.size(); ++i) {
      const Live other = live[i];
      const auto is_lower = static_cast<std::size_t>(other.bottom < added.bottom);
      merged[i + 1 - is_lower] = other;
      slot += is_lower;
      gaps += std::max(reach, std::min(other.bottom, added.top)) - reach;
      reach = std::max(reach, other.top);
    }
    merged[slot] = added;
    live_.swap(spare_);
    gaps += std::max(reach, added.top) - reach;
    covered_ += gaps;
    next_end_ = std::min(next_end_, box.hi[0]);
    area.add(box.lo[0], -gaps, exponent_);
  }

  /// Removes all boxes whose right side is at next_end(), and recomputes the covered length.
  void erase_next(ExactArea& area) {
    const double x = next_end_;
    Live* const live = live_.data();
    std::size_t kept = 0;
    for (const Live box : std::span(live, size_)) {
      live[kept] = box;
      kept += static_cast<std::size_t>(box.right > x);
    }
    std::int64_t covered = 0;
    std::int64_t reach = live[0].bottom;
    double next_end = kInfinity;
    for (const Live& box : std::span(live, kept)) {
      const std::int64_t top = std::max(reach, box.top);
      covered += top - std::max(reach, box.bottom);
      reach = top;
      next_end = std::min(next_end, box.right);
    }
    size_ = kept;
    next_end_ = next_end;
    area.add(x, std::exchange(covered_, covered) - covered, exponent_);
  }

 private:
  struct Live {
    std::int64_t bottom;
    std::int64_t top;
    double right;
  };

  Buffer<Live> live_;
  Buffer<Live> spare_;
  std::size_t size_ = 0;
  double next_end_ = kInfinity;
  std::int64_t covered_ = 0;
  int exponent_;
  double scale_;
};

/// The status for any y-coordinates. Where a rectangle begins or ends, the covered length changes by the gaps that the
/// other rectangles leave within its height. The length top - bottom of a gap might be rounded, so x * top and -x *
/// bottom are added to the area separately.
class GapStatus {
 public:
  [[nodiscard]] std::size_t size() const { return live_.size(); }
  [[nodiscard]] double next_end() const { return next_end_; }

  void insert(const Box2& box, ExactArea& area) {
    add_gaps(-box.lo[0], box, area);
    live_.insert(std::ranges::find_if(live_, [&](const Box2& other) { return box.lo[1] < other.lo[1]; }), box);
    next_end_ = std::min(next_end_, box.hi[0]);
  }

  void erase_next(ExactArea& area) {
    const auto ending = std::ranges::find(live_, next_end_, [](const Box2& box) { return box.hi[0]; });
    const Box2 box = *ending;
    live_.erase(ending);
    add_gaps(box.hi[0], box, area);
    next_end_ = kInfinity;
    for (const Box2& other : live_) next_end_ = std::min(next_end_, other.hi[0]);
  }

 private:
  /// Adds x times the part of the box's height that the status leaves uncovered.
  void add_gaps(double x, const Box2& box, ExactArea& area) const {
    const auto add_gap = [&](Dyadic bottom, Dyadic top) {
      area.add(x, top.odd, top.exponent);
      area.add(x, -bottom.odd, bottom.exponent);
    };
    double reach = box.lo[1];
    for (const Box2& other : live_) {
      if (other.lo[1] >= box.hi[1]) break;
      if (reach < other.lo[1]) add_gap(Dyadic(reach), Dyadic(other.lo[1]));
      reach = std::max(reach, other.hi[1]);
    }
    if (reach < box.hi[1]) add_gap(Dyadic(reach), Dyadic(box.hi[1]));
  }

  Buffer<Box2> live_;
  double next_end_ = kInfinity;
};

/// Runs the sweep with the given status. Gives up and returns false once it has cost more than about 256 steps for each
/// box so far, beyond an initial allowance.
bool sweep_with(auto status, std::span<const Box2> boxes, ExactArea& area, Counter auto& ops) {
  constexpr std::size_t kMostStepsPerBox = 256;
  std::size_t steps = 0;
  for (std::size_t next = 0; next < boxes.size() || status.size() > 0;) {
    const bool begins = next < boxes.size() && boxes[next].lo[0] < status.next_end();
    steps += status.size() + (begins ? 1 : 0);
    if (steps > kMostStepsPerBox * (next + 1 + boxes.size() / 16)) {
      ops.add(steps);
      return false;
    }
    if (begins) {
      status.insert(boxes[next++], area);
    } else {
      status.erase_next(area);
    }
  }
  ops.add(steps);
  return true;
}

/// An exponent e for which every y-coordinate is 2^e times an integer of at most 62 bits, or nothing if none is found.
inline std::optional<int> common_exponent(std::span<const Box2> boxes) {
  double largest = 0;
  for (const Box2& box : boxes) largest = std::max(largest, std::max(-box.lo[1], box.hi[1]));
  const int exponent = Dyadic(largest).top() - 62;
  if (exponent < -1000) return std::nullopt;  // The scale 2^-e must not overflow.
  const double scale = std::ldexp(1.0, -exponent);
  const double unit = std::ldexp(1.0, exponent);
  const auto is_whole = [&](double y) { return static_cast<double>(static_cast<std::int64_t>(y * scale)) * unit == y; };
  const auto has_whole_sides = [&](const Box2& box) { return is_whole(box.lo[1]) && is_whole(box.hi[1]); };
  return std::ranges::all_of(boxes, has_whole_sides) ? std::optional(exponent) : std::nullopt;
}

/// Adds the area of the union to `area`. The boxes must have positive area and be sorted by their left sides. Returns
/// false if the sweep gave up, and the value of `area` is then meaningless.
bool sweep_with_array(std::span<const Box2> boxes, ExactArea& area, Counter auto& ops) {
  if (boxes.empty()) return true;
  const std::optional<int> exponent = common_exponent(boxes);
  ops.add(boxes.size());
  if (!exponent) return sweep_with(GapStatus(), boxes, area, ops);
  return sweep_with(LengthStatus(boxes.size(), *exponent), boxes, area, ops);
}

}  // namespace geobound::detail
