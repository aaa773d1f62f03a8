/// The long segments of a HybridWindowTree. The flat ones (at most 45 degrees from horizontal) form one SegmentPile.
/// The steep ones form another, with x and y swapped. A pile is quick, but may give up on a window; segment trees with
/// ordered lists then answer that window. Space O(n log n), build O(n log n), query O(log² n + k).
#pragma once

#include <cmath>

#include "geobound/algorithms/ranges/tuned/slab_tree.hpp"
#include "geobound/algorithms/windowing/detail/clean_window_tree.hpp"
#include "geobound/algorithms/windowing/detail/segment_pile.hpp"

namespace geobound::detail {

class LongSegmentIndex {
 public:
  /// The runs of candidates that the flat pile and the steep pile have found for a group of windows.
  using Plan = std::array<SegmentPile::Runs, 2>;

  LongSegmentIndex(std::span<const Segment> segments, const SweptSegments& swept, Counter auto& ops)
      : trees_(segments, swept, ListOrder::kKeepOne, ops) {
    const auto is_flat = [&](Id id) {
      const auto& [from, to] = segments[id];
      return std::abs(to[0] - from[0]) >= std::abs(to[1] - from[1]);
    };
    flat_ = SegmentPile(
        ids_where(swept.bottom_to_top, ops, is_flat), [&](Id id) { return left_to_right(segments[id]); }, ops);
    steep_ = SegmentPile(
        ids_where(swept.left_to_right, ops, std::not_fn(is_flat)), [&](Id id) { return transposed(segments[id]); },
        ops);
  }

  /// Searches both piles for a group of at most kGroupSize windows.
  [[nodiscard]] Plan plan(std::span<const Box2> windows, Counter auto& ops) const {
    std::array<Box2, kGroupSize> mirrors;
    std::ranges::transform(windows, mirrors.begin(), mirrored);
    return {flat_.find_runs(windows, ops), steep_.find_runs(std::span(mirrors).first(windows.size()), ops)};
  }

  /// Reports the segments that meet `window`, which must be window i of the group that `plan` was made for.
  void report(const Plan& plan, std::size_t i, const Box2& window, IdSink auto& sink, Counter auto& ops) const {
    const std::optional<IndexRange>& flat = plan[0][i];
    const std::optional<IndexRange>& steep = plan[1][i];
    if (!flat || !steep) return trees_.report(window, sink, ops);
    flat_.report(*flat, window, sink, ops);
    steep_.report(*steep, mirrored(window), sink, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(trees_, flat_, steep_); }

 private:
  static Box2 mirrored(const Box2& box) { return {{box.lo[1], box.lo[0]}, {box.hi[1], box.hi[0]}}; }

  CleanWindowTree<SlabTree, true> trees_;
  SegmentPile flat_;
  SegmentPile steep_;
};

}  // namespace geobound::detail
