/// The naive method for orthogonal ranges: test every point, with SIMD.
#pragma once

#include <span>

#include "geobound/algorithms/base/containers/column_scan.hpp"

namespace geobound {

/// Reports or counts the points in a closed box, in D dimensions. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis of a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space, build, query and count O(n).
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const PointScan<2> scan(points);
///     std::vector<Id> found;
///     scan.report({.lo = {0, 0}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(scan.count({.lo = {0, 0}, .hi = {4, 2}}) == 2);
template <std::size_t D>
class PointScan {
 public:
  template <Counter C = NoCounter>
  explicit PointScan(std::span<const Point<D>> points, C&& ops = {})
      : scan_(points.size(), [&](std::size_t i) { return points[i]; }, ops) {}

  template <Counter C = NoCounter>
  void report(const Box<D>& query, IdSink auto&& sink, C&& ops = {}) const {
    scan_.report(query, sink, ops);
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box<D>& query, C&& ops = {}) const {
    return scan_.count(query, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return scan_.bytes(); }

 private:
  ColumnScan<D> scan_;
};

}  // namespace geobound
