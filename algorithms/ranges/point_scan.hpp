/// The naive method for orthogonal ranges: test every point, with SIMD. Space O(n), query O(n).
#pragma once

#include <span>

#include "geobound/algorithms/base/containers/column_scan.hpp"

namespace geobound {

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
