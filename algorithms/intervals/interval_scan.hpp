/// The naive method for intervals: test every one, with SIMD. Space O(n), query O(n).
#pragma once

#include <span>

#include "geobound/algorithms/base/containers/column_scan.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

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
  static Box2 bounds(Interval query) { return {{-kInfinity, query.lo}, {query.hi, kInfinity}}; }

  ColumnScan<2> scan_;
};

}  // namespace geobound
