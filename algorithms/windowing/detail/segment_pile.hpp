/// A pile is a list of segments in one order that is bottom to top along every vertical line. A segment spans a window
/// if it extends beyond both the window's left and right side. If a spanning segment passes below the window, no
/// earlier segment can meet the window; if it passes above, no later one can. So all answers lie in the run of
/// positions between two such segments.
/// Where spanning segments are frequent, that run is found in O(log n + k) and has O(1 + k) segments. Where they are
/// rare, the search gives up within the same time. Space O(n), build O(n).
#pragma once

#include <optional>

#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"

namespace geobound::detail {

class SegmentPile {
 public:
  /// For each window of a group, a run of positions, or none if the search gave up.
  using Runs = std::array<std::optional<IndexRange>, kGroupSize>;

  SegmentPile() = default;

  /// `ids` must be in order from bottom to top, and segment_of(id) must return a segment that points from left to
  /// right.
  SegmentPile(Buffer<Id> ids, const auto& segment_of, Counter auto& ops)
      : ids_(std::move(ids)),
        segments_(tabulate(ids_.size(), ops, [&](std::size_t i) { return segment_of(ids_[i]); })) {
    Buffer<double> highest(ids_.size());
    Buffer<double> lowest(ids_.size());
    for (std::size_t i = 0; i < ids_.size(); ++i) {
      bounds_ = enclosing(bounds_, bounds_of(segments_[i]));
      highest[i] = bounds_.hi[1];
    }
    double low = kInfinity;
    for (std::size_t i = ids_.size(); i-- > 0;) lowest[i] = low = std::min(low, bounds_of(segments_[i]).lo[1]);
    ops.add(2 * ids_.size());
    highest_up_to_ = RankIndex(std::move(highest), ops);
    lowest_from_ = RankIndex(std::move(lowest), ops);
  }

  [[nodiscard]] Runs find_runs(std::span<const Box2> windows, Counter auto& ops) const {
    Runs runs;
    std::fill_n(runs.begin(), windows.size(), IndexRange{0, 0});
    if (ids_.empty()) return runs;
    // First drop the leading segments that lie wholly below the window's y-range, and the trailing ones wholly above
    // it. For nearly horizontal segments, that already leaves a short run.
    std::array<std::uint32_t, kGroupSize> begins;
    std::array<std::uint32_t, kGroupSize> ends;
    highest_up_to_.count_below(windows.size(), [&](std::size_t i) { return windows[i].lo[1]; }, begins, ops);
    lowest_from_.count_up_to(windows.size(), [&](std::size_t i) { return windows[i].hi[1]; }, ends, ops);
    std::array<Search, kGroupSize> searches;
    std::size_t open = 0;
    for (std::size_t i = 0; i < windows.size(); ++i) {
      if (begins[i] >= ends[i] || !intersects(bounds_, windows[i])) continue;
      runs[i] = IndexRange{begins[i], ends[i]};
      if (ends[i] - begins[i] > kMostGap) {
        searches[open++] = {within_heights(windows[i]), {begins[i], ends[i]}, &runs[i]};
      } else {
        prefetch(&segments_[begins[i]], kPrefetched);
        prefetch(&ids_[begins[i]]);
      }
    }
    narrow(std::span(searches).first(open), ops);
    return runs;
  }

  /// Reports the segments of a run that meet the window. A cheap test of the x-range comes before the exact test.
  void report(IndexRange run, const Box2& window, IdSink auto& sink, Counter auto& ops) const {
    ops.add(run.size());
    emit_selected(sink, run.begin, run.end, [&](std::size_t first, std::size_t count, Id* out) {
      std::size_t candidates = 0;
      for (auto i = static_cast<Id>(first); i < first + count; ++i) {
        out[candidates] = i;
        candidates += (segments_[i].from[0] <= window.hi[0]) & (segments_[i].to[0] >= window.lo[0]);
      }
      std::size_t kept = 0;
      for (const Id i : std::span(out, candidates)) {
        out[kept] = ids_[i];
        kept += intersects(segments_[i], window) ? 1 : 0;
      }
      return kept;
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(ids_, segments_, highest_up_to_, lowest_from_); }

 private:
  /// A search gives up when more than this many segments in a row do not span its window.
  static constexpr std::uint32_t kMostGap = 128;
  static constexpr std::size_t kPrefetched = 16;

  struct Search {
    Box2 window;
    IndexRange unknown;  // The positions that the binary search for the run's start has yet to rule out.
    std::optional<IndexRange>* run;
  };

  /// Clips a window to the pile's y-range. The answers stay the same, and infinite y bounds become finite.
  [[nodiscard]] Box2 within_heights(Box2 window) const {
    window.lo[1] = std::max(window.lo[1], bounds_.lo[1]);
    window.hi[1] = std::min(window.hi[1], bounds_.hi[1]);
    return window;
  }

  /// The comparisons are strict, because a segment that ends on a vertical line and one that starts on that line may be
  /// in the pile in either order.
  static bool spans(const Segment& segment, const Box2& window) {
    return (segment.from[0] < window.lo[0]) & (window.hi[0] < segment.to[0]);
  }

  static bool passes_below(const Segment& segment, const Box2& window) {
    return side_of(segment, {segment.from[1] < segment.to[1] ? window.hi[0] : window.lo[0], window.lo[1]}) > 0;
  }

  static bool passes_above(const Segment& segment, const Box2& window) {
    return side_of(segment, {segment.from[1] < segment.to[1] ? window.lo[0] : window.hi[0], window.hi[1]}) < 0;
  }

  /// Returns the first position in `range` whose segment spans the window, or range.end if there is none. Returns
  /// nothing if it gives up, after more than kMostGap segments.
  [[nodiscard]] std::optional<std::uint32_t> first_spanning(IndexRange range, const Box2& window,
                                                            Counter auto& ops) const {
    for (std::uint32_t i = range.begin; i < range.end; ++i) {
      ops.add();
      if (spans(segments_[i], window)) return i;
      if (i - range.begin == kMostGap) return std::nullopt;
    }
    return range.end;
  }

  /// Finds the start of each run by binary search, and then its end by walking up the pile. The binary searches take
  /// turns, one step each, so that their cache misses overlap.
  void narrow(std::span<Search> searches, Counter auto& ops) const {
    for (bool searching = !searches.empty(); std::exchange(searching, false);) {
      for (Search& search : searches) {
        if (search.unknown.empty() || !*search.run) continue;
        halve(search, ops);
        searching = true;
      }
    }
    for (const Search& search : searches) {
      if (!*search.run) continue;
      prefetch(segments_.data() + search.unknown.begin, kPrefetched);
      prefetch(ids_.data() + search.unknown.begin, kPrefetched);
    }
    for (const Search& search : searches) {
      if (*search.run) *search.run = walk_up({search.unknown.begin, (*search.run)->end}, search.window, ops);
    }
  }

  /// One step of a binary search. Only a spanning segment can be compared with the window, so the step uses the first
  /// one at or after the middle.
  void halve(Search& search, Counter auto& ops) const {
    IndexRange& unknown = search.unknown;
    const std::uint32_t middle = unknown.begin + unknown.size() / 2;
    const std::optional<std::uint32_t> probe = first_spanning({middle, unknown.end}, search.window, ops);
    if (!probe) return search.run->reset();
    const auto is_below =
        static_cast<std::uint32_t>(*probe < unknown.end && passes_below(segments_[*probe], search.window));
    unknown = {unknown.begin + is_below * (*probe + 1 - unknown.begin), middle + is_below * (unknown.end - middle)};
    prefetch(segments_.data() + unknown.begin + unknown.size() / 2);
  }

  /// Cuts a run off at the first spanning segment above the window.
  [[nodiscard]] std::optional<IndexRange> walk_up(IndexRange run, const Box2& window, Counter auto& ops) const {
    for (std::uint32_t next = run.begin;;) {
      const std::optional<std::uint32_t> found = first_spanning({next, run.end}, window, ops);
      if (!found) return std::nullopt;
      if (*found == run.end || passes_above(segments_[*found], window)) return IndexRange{run.begin, *found};
      next = *found + 1;
    }
  }

  Buffer<Id> ids_;
  Buffer<Segment> segments_;
  Box2 bounds_ = empty_box<2>();
  RankIndex highest_up_to_;  // Element i is the highest y among the segments 0 to i.
  RankIndex lowest_from_;    // Element i is the lowest y among the segments from i on.
};

}  // namespace geobound::detail
