/// Segment tree (Bentley 1977). The endpoints cut the line into elementary intervals, which are the leaves of a
/// balanced tree. An interval is stored at its O(log n) canonical nodes: those that it covers and whose parent it does
/// not. The lists on the path from a point's leaf to the root then hold exactly the intervals that contain the point.
#pragma once

#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/canonical_lists.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"
#include "geobound/algorithms/intervals/detail/lower_ends.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

/// Reports or counts the closed intervals that contain a point, or that meet a query interval. An interval's id is its
/// position in the input.
///
/// Requires: finite ends, and lo <= hi in every interval and query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many intervals, or if the memory limit is reached.
/// Bounds: space and build O(n log n), query O(log n + k), count O(log n).
///
/// Example:
///
///     const std::vector<Interval> intervals{{1, 4}, {3, 6}, {8, 9}};
///     const SegmentTree tree(intervals);
///     std::vector<Id> found;
///     tree.report(5.0, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(tree.count(Interval{4, 8}) == 3);
class SegmentTree {
 public:
  template <Counter C = NoCounter>
  explicit SegmentTree(std::span<const Interval> intervals, C&& ops = {})
      : size_(intervals.size()), lower_ends_(intervals, ops) {
    Buffer<IndexRange> covered;
    leaves_ = detail::ElementaryIntervals(intervals, covered, ops);
    lists_ = detail::CanonicalLists(covered, leaves_.size(), ops);
  }

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    for_each_list(query, ops, [&](std::span<const Id> ids) {
      emit_all(sink, ids);
      ops.add(ids.size());
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(IntervalQuery query, C&& ops = {}) const {
    std::size_t total = 0;
    for_each_list(query, ops, [&](std::span<const Id> ids) { total += ids.size(); });
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(leaves_, lists_, lower_ends_); }

  [[nodiscard]] Shape shape() const {
    return {{"leaves", static_cast<double>(leaves_.size())},
            {"nodes-per-level", static_cast<double>(lists_.most_nodes_per_height(size_))}};
  }

 private:
  /// Visits the lists of intervals that contain query.lo, and then the intervals that start later within the query.
  void for_each_list(Interval query, Counter auto& ops, const auto& visit) const {
    const std::size_t leaf = leaves_.locate(query.lo, ops);
    for (std::size_t height = 0; height < lists_.heights(); ++height) {
      ops.add();
      visit(lists_.list(height, leaf >> height));
    }
    visit(lower_ends_.starting_inside(query, ops));
  }

  std::size_t size_;
  detail::LowerEnds lower_ends_;
  detail::ElementaryIntervals leaves_;
  detail::CanonicalLists lists_;
};

}  // namespace geobound
