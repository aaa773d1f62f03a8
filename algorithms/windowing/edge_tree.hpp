/// A segment tree that finds the segments which cross a vertical edge, such as the left side of a query window.
///
/// The tree is built on the x-ranges of the segments, so each node stands for a vertical slab. A node lists the
/// segments that span its slab but not the slab of its parent: its canonical subset. These segments do not cross each
/// other, so the list can be ordered from bottom to top, and those that cross a query edge are consecutive in it:
///
///     |-----------------| d
///     |-------+---------| c      The edge crosses the run b, c. A binary search finds b,
///     |-------+---------| b      and a walk up the list stops at d.
///     |-----------------| a
///
/// A query does this at each of the O(log n) nodes whose slab contains the edge's x.
#pragma once

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/intervals/detail/canonical_lists.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"
#include "geobound/algorithms/windowing/detail/search_by_rank.hpp"

namespace geobound {

/// The points (x, y) with y1 <= y <= y2.
struct VerticalEdge {
  double x;
  double y1;
  double y2;
};

/// Whether a left-to-right segment meets the edge, not counting the segment's left endpoint. A vertical segment never
/// crosses an edge.
inline bool crosses(const Segment& segment, const VerticalEdge& edge) {
  return segment.from[0] < edge.x && edge.x <= segment.to[0] &&
         intersects(segment, Box2{{edge.x, edge.y1}, {edge.x, edge.y2}});
}

/// How the lists of an EdgeTree get their order from bottom to top.
enum class ListOrder : std::uint8_t {
  kSortEach,  // Every list is sorted on its own.
  kKeepOne,   // The input is already in bottom-to-top order along every vertical line, and each list keeps that order.
};

/// Finds the segments for which crosses(segment, edge) holds. Left endpoints do not count, so the x-range of a segment
/// is half-open, (from, to]. Every slab then has a width, in which the order of its segments is well defined.
///
/// Requires: finite segments that run from left to right and are not vertical. They are clean: any two are identical,
/// or share at most an endpoint of both. A query has y1 <= y2, and its coordinates may be infinite.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space O(n log n), query O(log² n + k), build O(n log² n) with kSortEach and O(n log n) with kKeepOne.
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 0}, {4, 0}}, {{1, 2}, {5, 3}}};
///     NoCounter ops;
///     const EdgeTree tree({0, 1}, [&](Id id) { return segments[id]; }, ListOrder::kSortEach, ops);
///     std::vector<Id> found;
///     tree.search({.x = 3, .y1 = 1, .y2 = 9}, ops, [&](Id id, const Segment&) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
class EdgeTree {
 public:
  EdgeTree() = default;

  /// Stores segment_of(id) for each of the ids.
  EdgeTree(Buffer<Id> ids, const auto& segment_of, ListOrder order, Counter auto& ops)
      : ids_(std::move(ids)),
        segments_(tabulate(ids_.size(), ops, [&](std::size_t i) { return segment_of(ids_[i]); })) {
    // 1. Cut the x-axis at all endpoints, and find the range of leaves that each segment covers. The elementary
    // intervals are gaps and endpoints in turn. A leaf is a gap together with the endpoint on its right, so halving the
    // number of an elementary interval gives its leaf. Rounding `begin` up leaves out the segment's left endpoint.
    const auto x_ranges =
        tabulate(ids_.size(), ops, [&](std::size_t i) { return Interval{segments_[i].from[0], segments_[i].to[0]}; });
    Buffer<IndexRange> covered;
    ends_ = detail::ElementaryIntervals(x_ranges, covered, ops);
    parallel_for(covered.size(), ops,
                 [&](std::size_t i) { covered[i] = {(covered[i].begin + 1) / 2, covered[i].end / 2}; });

    // 2. Put each segment into the lists of its canonical nodes, at most two at each height, in the order of the input.
    lists_ = detail::CanonicalLists(covered, ends_.size() / 2 + 1, ops);

    // 3. Order each list from bottom to top.
    if (order == ListOrder::kSortEach) {
      lists_.sort_lists([&](Id a, Id b) { return compare_heights(segments_[a], segments_[b]) < 0; }, ops);
    }
  }

  /// Calls visit(id, segment) for each segment that crosses the edge.
  void search(const VerticalEdge& edge, Counter auto& ops, const auto& visit) const {
    const std::size_t leaf = leaf_containing(edge.x, ops);
    for (std::size_t height = 0; height < lists_.heights(); ++height) {  // From the leaf up to the root.
      const std::span<const Id> list = lists_.list(height, leaf >> height);
      const std::size_t below = count_leading(list, [&](Id position) { return passes_below(position, edge); }, ops);
      visit_run(list.subspan(below), edge, ops, visit);
    }
  }

  /// Gives the answer of search(), several times faster, but only for a tree that was built with kKeepOne. All lists
  /// then follow one order, so what the binary search in one list finds out also holds for the other lists.
  void search_by_rank(const VerticalEdge& edge, Counter auto& ops, const auto& visit) const {
    if (ids_.empty()) return;
    detail::search_path_by_rank(
        lists_, leaf_containing(edge.x, ops), segments_, [&](Id position) { return passes_below(position, edge); },
        [&](std::span<const Id> list) { return visit_run(list, edge, ops, visit); }, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(ids_, segments_, ends_, lists_); }

 private:
  [[nodiscard]] std::size_t leaf_containing(double x, Counter auto& ops) const { return ends_.locate(x, ops) / 2; }

  [[nodiscard]] bool passes_below(Id position, const VerticalEdge& edge) const {
    return compare_height(position, edge.x, edge.y1) < 0;
  }

  [[nodiscard]] bool passes_above(Id position, const VerticalEdge& edge) const {
    return compare_height(position, edge.x, edge.y2) > 0;
  }

  /// -1 if segments_[position] passes below the point (x, y), +1 if it passes above, and 0 if it contains the point.
  [[nodiscard]] int compare_height(Id position, double x, double y) const {
    if (std::isinf(y)) return y > 0 ? -1 : 1;
    return -side_of(segments_[position], {x, y});
  }

  /// Takes a list without the segments that pass below the edge. Visits its segments until one passes above the edge,
  /// and returns how many it has visited.
  std::size_t visit_run(std::span<const Id> list, const VerticalEdge& edge, Counter auto& ops,
                        const auto& visit) const {
    std::size_t run = 0;
    for (; run < list.size() && !passes_above(list[run], edge); ++run) visit(ids_[list[run]], segments_[list[run]]);
    ops.add(run + 1);
    return run;
  }

  Buffer<Id> ids_;
  Buffer<Segment> segments_;
  detail::ElementaryIntervals ends_;
  detail::CanonicalLists lists_;  // The lists hold positions in ids_ and segments_.
};

}  // namespace geobound
