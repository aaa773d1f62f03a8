/// Finds the clean segments that cross a vertical edge. It is a segment tree on their x-ranges. The segments of one
/// node all span its slab without crossing, so its list can be in order from bottom to top, and those that cross the
/// edge are a run that binary search finds. Space O(n log n), query O(log² n + k).
/// A segment counts from just after its first endpoint, which leaves out vertical ones and gives every slab a width.
#pragma once

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/intervals/detail/canonical_lists.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"

namespace geobound {

/// The points (x, y) with y1 <= y <= y2.
struct VerticalEdge {
  double x;
  double y1;
  double y2;
};

/// Whether a left-to-right segment meets the edge in a point other than its first.
inline bool crosses(const Segment& segment, const VerticalEdge& edge) {
  return segment.from[0] < edge.x && edge.x <= segment.to[0] &&
         intersects(segment, Box2{{edge.x, edge.y1}, {edge.x, edge.y2}});
}

enum class ListOrder : std::uint8_t {
  kSortEach,  // Sort every list: O(n log² n).
  kKeepOne,   // The segments come in an order that suits every list, and are dealt out in it: O(n log n).
};

class EdgeTree {
 public:
  EdgeTree() = default;

  /// Takes segment_of(id), left to right and not vertical, for these ids.
  EdgeTree(Buffer<Id> ids, const auto& segment_of, ListOrder order, Counter auto& ops)
      : ids_(std::move(ids)),
        segments_(tabulate(ids_.size(), ops, [&](std::size_t i) { return segment_of(ids_[i]); })) {
    const auto spans =
        tabulate(ids_.size(), ops, [&](std::size_t i) { return Interval{segments_[i].from[0], segments_[i].to[0]}; });
    Buffer<IndexRange> covered;
    ends_ = detail::ElementaryIntervals(spans, covered, ops);
    // A leaf is a gap together with the endpoint that closes it.
    parallel_for(covered.size(), ops,
                 [&](std::size_t i) { covered[i] = {(covered[i].begin + 1) / 2, covered[i].end / 2}; });
    lists_ = detail::CanonicalLists(covered, ends_.size() / 2 + 1, ops);
    if (order == ListOrder::kSortEach) {
      lists_.sort_lists([&](Id a, Id b) { return compare_heights(segments_[a], segments_[b]) < 0; }, ops);
    }
  }

  /// Calls visit(id, segment) for each segment that crosses the edge.
  void search(const VerticalEdge& edge, Counter auto& ops, const auto& visit) const {
    const std::size_t leaf = ends_.locate(edge.x, ops) / 2;
    for (std::size_t height = 0; height < lists_.heights(); ++height) {
      const std::span<const Id> list = lists_.list(height, leaf >> height);
      const std::size_t below = count_leading(list, [&](Id i) { return height_at(i, edge.x, edge.y1) < 0; }, ops);
      visit_run(list.subspan(below), edge, ops, visit);
    }
  }

  /// The same, for a tree built with kKeepOne, and several times quicker. All lists then follow one order, so once a
  /// segment is known to pass below the edge, so do all earlier ones in every list. After the longest list, the others
  /// need hardly more than integer comparisons, and are searched in lock step.
  void search_by_rank(const VerticalEdge& edge, Counter auto& ops, const auto& visit) const {
    if (ids_.empty()) return;
    const std::size_t leaf = ends_.locate(edge.x, ops) / 2;
    std::array<std::span<const Id>, 32> storage;
    const std::span lists(storage.data(), lists_.heights());
    for (std::size_t height = 0; height < lists.size(); ++height) lists[height] = lists_.list(height, leaf >> height);

    std::size_t known_below = 0;            // Ranks under this pass below the edge,
    std::size_t known_above = ids_.size();  // and those from this one on do not.
    const auto is_below = [&](Id rank) {
      if (rank - known_below < known_above - known_below) [[unlikely]] {
        height_at(rank, edge.x, edge.y1) < 0 ? known_below = rank + 1 : known_above = rank;
      }
      return rank < known_below;
    };
    count_leading(std::ranges::max(lists, {}, &std::span<const Id>::size), is_below, ops);

    std::array<std::size_t, 32> lengths{};
    std::ranges::transform(lists, lengths.begin(), &std::span<const Id>::size);
    for (bool searching = true; std::exchange(searching, false);) {
      for (std::size_t i = 0; i < lists.size(); ++i) {
        if (lengths[i] == 0) continue;
        const std::size_t probe = lengths[i] / 2;
        lists[i] = lists[i].subspan((lengths[i] - probe) * static_cast<std::size_t>(is_below(lists[i][probe])));
        lengths[i] = probe;
        __builtin_prefetch(lists[i].data() + probe / 2);
        searching = true;
        ops.add();
      }
    }
    // The first segment above the edge ends the runs of all lists.
    known_above = ids_.size();
    for (const std::span<const Id> list : lists) {
      if (!list.empty()) prefetch(&segments_[list.front()]);
    }
    for (const std::span<const Id> list : lists) {
      if (list.empty() || list.front() >= known_above) continue;
      const std::size_t run = visit_run(list, edge, ops, visit);
      if (run < list.size()) known_above = std::min<std::size_t>(known_above, list[run]);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(ids_, segments_, ends_, lists_); }

 private:
  /// The sign of (the segment's height at x) - y.
  [[nodiscard]] int height_at(Id position, double x, double y) const {
    if (std::isinf(y)) return y > 0 ? -1 : 1;
    return -side_of(segments_[position], {x, y});
  }

  /// Visits the segments up to the first that passes above the edge, and returns their number.
  std::size_t visit_run(std::span<const Id> list, const VerticalEdge& edge, Counter auto& ops,
                        const auto& visit) const {
    std::size_t run = 0;
    for (; run < list.size() && height_at(list[run], edge.x, edge.y2) <= 0; ++run)
      visit(ids_[list[run]], segments_[list[run]]);
    ops.add(run + 1);
    return run;
  }

  Buffer<Id> ids_;
  Buffer<Segment> segments_;
  detail::ElementaryIntervals ends_;
  detail::CanonicalLists lists_;  // Of positions in the two arrays above.
};

}  // namespace geobound
