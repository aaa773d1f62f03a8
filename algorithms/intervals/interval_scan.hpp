/// The naive method for intervals: test every one, with SIMD.
#pragma once

#include <span>

#include "geobound/algorithms/base/containers/column_scan.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

/// Reports or counts the closed intervals that contain a point, or that meet a query interval. An interval's id is its
/// position in the input.
///
/// Requires: finite ends, and lo <= hi in every interval and query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many intervals, or if the memory limit is reached.
/// Bounds: space, build, query and count O(n).
///
/// Example:
///
///     const std::vector<Interval> intervals{{1, 4}, {3, 6}, {8, 9}};
///     const IntervalScan scan(intervals);
///     std::vector<Id> found;
///     scan.report(5.0, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(scan.count(Interval{4, 8}) == 3);
class IntervalScan {
 public:
  template <Counter C = NoCounter>
  explicit IntervalScan(std::span<const Interval> intervals, C&& ops = {})
      : scan_(intervals.size(), [&](std::size_t i) { return Point2{intervals[i].lo, intervals[i].hi}; }, ops) {}

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    scan_.report(bounds(query), sink, ops);
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(IntervalQuery query, C&& ops = {}) const {
    return scan_.count(bounds(query), ops);
  }

  [[nodiscard]] std::size_t bytes() const { return scan_.bytes(); }

 private:
  /// An interval is stored as the point (lo, hi). It meets the query if lo <= query.hi and hi >= query.lo, which says
  /// that the point lies in this box.
  static Box2 bounds(Interval query) { return {{-kInfinity, query.lo}, {query.hi, kInfinity}}; }

  ColumnScan<2> scan_;
};

}  // namespace geobound
