/// Cuts the plane into strips that can be swept in parallel, each small enough for the cache where the input allows. A
/// box is listed in every strip that it meets. A sample of the boxes places the borders so that the strips hold about
/// equally many boxes, and are as thin as possible without listing many boxes twice. The strips are horizontal, unless
/// the boxes overlap less in x than in y; then x and y swap roles. They do not depend on the number of threads.
/// Space O(n), time O(n log n).
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/sweep/detail/borders.hpp"

namespace geobound::detail {

/// The boxes that meet the heights [floor, ceiling), sorted by their left sides. Left and right are measured along the
/// strip, and bottom and top across it, whichever way the strip runs.
struct Strip {
  /// Each array ends with this many dummy boxes that meet nothing, so that SIMD loads may run past the last real box.
  static constexpr std::size_t kPadding = 16;

  double floor;
  double ceiling;
  Buffer<double> lefts{};
  Buffer<double> rights{};
  Buffer<double> bottoms{};
  Buffer<double> tops{};
  Buffer<Id> ids{};

  [[nodiscard]] std::size_t size() const { return ids.size() - kPadding; }
};

/// Assigns the objects to strips. Object is Box2 or Segment; a segment is treated as its bounding box.
template <class Object>
class Strips {
 public:
  template <Counter C>
  Strips(std::span<const Object> objects, C& ops) : objects_(objects) {
    std::array<Plan, 2> plans;
    fork_join(
        checked_object_count(objects.size()), ops, [&](C& branch) { plans[0] = plan(0, branch); },
        [&](C& branch) { plans[1] = plan(1, branch); });
    across_ = plans[0].overlap < plans[1].overlap ? 0 : 1;
    Buffer<double> borders = std::move(plans[across_].borders);
    while (!deal(borders, ops)) {  // The sample missed many tall boxes, so drop every second border.
      for (std::size_t i = 1; i < borders.size(); i += 2) borders[i / 2] = borders[i];
      borders.resize(borders.size() / 2);
    }
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }

  [[nodiscard]] Strip load(std::size_t index, Counter auto& ops) const {
    const std::span<const Id> ids = std::span(ids_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
    Strip strip{index > 0 ? borders_.above(index - 1) : -kInfinity, borders_.above(index)};
    Buffer<Box2> boxes(ids.size());
    strip.lefts.reserve(ids.size() + Strip::kPadding);
    strip.lefts.resize(ids.size());
    for (std::size_t i = 0; i < ids.size(); ++i) {
      prefetch_ahead(objects_, ids, i);
      boxes[i] = bounds_of(objects_[ids[i]]);
      strip.lefts[i] = boxes[i].lo[1 - across_];
    }
    const Buffer<std::uint32_t> order = sort_with_order(strip.lefts, ops);
    strip.lefts.resize(ids.size() + Strip::kPadding, kInfinity);
    for (Buffer<double>* column : {&strip.rights, &strip.bottoms, &strip.tops}) pad(*column, ids.size());
    pad(strip.ids, ids.size());
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const Box2& box = boxes[order[i]];
      strip.rights[i] = box.hi[1 - across_];
      strip.bottoms[i] = box.lo[across_];
      strip.tops[i] = box.hi[across_];
      strip.ids[i] = ids[order[i]];
    }
    ops.add(2 * ids.size());
    return strip;
  }

 private:
  static constexpr std::size_t kFewestStrips = 4;
  static constexpr std::size_t kMostStrips = 4096;
  static constexpr std::size_t kFewestBoxes = 2048;
  static constexpr double kShareListedTwice = 0.2;  // Thin strips are quick to sweep, which is worth some repeats.

  struct Plan {
    double overlap = 0;  // The mean fraction of all lower bounds that lie within one box's interval on this axis.
    Buffer<double> borders;
  };

  /// Makes room for `size` values, which are followed by the zeros of the dummy boxes.
  static void pad(auto& column, std::size_t size) {
    column.resize(size + Strip::kPadding);
    std::ranges::fill(std::span(column).subspan(size), 0);
  }

  [[nodiscard]] Interval side(std::size_t id, std::size_t axis) const {
    const Object& object = objects_[id];
    if constexpr (std::same_as<Object, Box2>) {
      return {object.lo[axis], object.hi[axis]};
    } else {
      return {std::min(object.from[axis], object.to[axis]), std::max(object.from[axis], object.to[axis])};
    }
  }

  /// Chooses borders on one axis from a sample of the boxes.
  [[nodiscard]] Plan plan(std::size_t axis, Counter auto& ops) const {
    const std::size_t count = objects_.size();
    const std::size_t most = std::min(count / kFewestBoxes, kMostStrips);
    if (most < 2) return {};
    const std::size_t samples = std::max<std::size_t>(8 * most, 256);
    const auto sides =
        tabulate(samples, ops, [&](std::size_t i) { return side(sample_position(i, samples, count), axis); });
    auto los = tabulate(samples, ops, [&](std::size_t i) { return sides[i].lo; });
    sort_with_order(los, ops);
    std::size_t spanned = 0;
    for (const Interval& side : sides) spanned += count_up_to(los, side.hi, ops) - count_below(los, side.lo, ops) - 1;
    Plan plan{static_cast<double>(spanned + 1) / static_cast<double>(samples * samples), {}};
    const std::size_t strips =
        std::min(most, std::max(kFewestStrips, static_cast<std::size_t>(kShareListedTwice / plan.overlap)));
    for (std::size_t i = 1; i < strips; ++i) {
      const double border = los[i * samples / strips];
      if (border > (plan.borders.empty() ? los[0] : plan.borders.back())) plan.borders.push_back(border);
    }
    return plan;
  }

  /// Lists each box in the strips that it meets. Returns false, without doing so, if that would take more than 4n
  /// entries.
  template <Counter C>
  bool deal(const Buffer<double>& borders, C& ops) {
    borders_ = Borders(borders, ops);
    const std::size_t count = objects_.size();
    const std::size_t strips = borders.size() + 1;
    const std::size_t block = std::max(2 * kGrain, ceil_div(count, 64));
    Buffer<std::array<std::uint16_t, 2>> reach(count);  // The first and the last strip that each box meets.
    std::vector<std::vector<std::size_t>> next(ceil_div(count, block));
    parallel_blocks(count, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      for (std::size_t id = begin; id < end; ++id) {
        const Interval heights = side(id, across_);
        reach[id] = {borders_.strip_of(heights.lo, branch), borders_.strip_of(heights.hi, branch)};
      }
      std::vector<std::size_t> load(strips + 1);
      for (const auto [first, last] : std::span(reach).subspan(begin, end - begin)) {
        ++load[first];
        --load[last + 1];
      }
      std::partial_sum(load.begin(), load.end(), load.begin());
      next[begin / block] = std::move(load);
    });
    starts_.assign(strips + 1, 0);
    for (std::size_t strip = 0; strip < strips; ++strip) {
      starts_[strip + 1] = starts_[strip];
      for (auto& slots : next) starts_[strip + 1] += std::exchange(slots[strip], starts_[strip + 1]);
    }
    if (starts_.back() > kFewestStrips * count) return false;

    ids_.resize(starts_.back());
    touch_pages(std::as_writable_bytes(std::span(ids_)));
    parallel_blocks(count, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      std::vector<std::size_t> slots = next[begin / block];
      for (std::size_t id = begin; id < end; ++id) {
        for (std::size_t strip = reach[id][0]; strip <= reach[id][1]; ++strip)
          ids_[slots[strip]++] = static_cast<Id>(id);
        branch.add(1 + reach[id][1] - reach[id][0]);
      }
    });
    return true;
  }

  std::span<const Object> objects_;
  std::size_t across_ = 1;
  Borders borders_;
  Buffer<std::size_t> starts_;
  Buffer<Id> ids_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Strip, detail::Strips);
