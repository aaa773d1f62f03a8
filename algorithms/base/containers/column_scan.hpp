/// The naive method for every problem that is a conjunction of range conditions: test all rows, column by column, with
/// SIMD. Space O(n), query O(n).
#pragma once

#include <array>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound {

/// A table of D columns that reports or counts the rows whose values lie in a closed box. A row's id is its number. A
/// baseline turns each object into a row: the interval [lo, hi] contains x if the row (lo, hi) has lo <= x and hi >= x.
///
/// Requires: no value is NaN.
/// Throws: LimitExceeded if there are too many rows, or if the memory limit is reached.
/// Bounds: space O(n), build O(n), query O(n), count O(n).
///
/// Example:
///
///     const std::vector<Point2> intervals{{0, 2}, {1, 5}, {4, 6}};
///     NoCounter ops;
///     const ColumnScan<2> scan(intervals.size(), element_of(intervals), ops);
///     assert(scan.count({.lo = {-kInfinity, 1.5}, .hi = {1.5, kInfinity}}, ops) == 2);
template <std::size_t D>
class ColumnScan {
 public:
  /// row_of(i) is the Point<D> that stands for object i.
  ColumnScan(std::size_t rows, const auto& row_of, Counter auto& ops) {
    for (std::size_t axis = 0; axis < D; ++axis) {
      columns_[axis] = tabulate(checked_object_count(rows), ops, [&](std::size_t i) { return row_of(i)[axis]; });
    }
  }

  /// The bounds may be infinite. Rows are reported in ascending order.
  void report(const Box<D>& bounds, IdSink auto&& sink, Counter auto& ops) const {
    report_among_first(rows(), bounds, sink, ops);
  }

  /// As report(), but tests only the first `rows` rows.
  void report_among_first(std::size_t rows, const Box<D>& bounds, IdSink auto&& sink, Counter auto& ops) const {
    const auto tests = tests_for(bounds);
    emit_selected(sink, 0, rows, [&](std::size_t first, std::size_t count, Id* out) {
      return simd::select_rows(tests, first, count, out);
    });
    ops.add(rows);
  }

  [[nodiscard]] std::size_t count(const Box<D>& bounds, Counter auto& ops) const {
    return count_among_first(rows(), bounds, ops);
  }

  [[nodiscard]] std::size_t count_among_first(std::size_t rows, const Box<D>& bounds, Counter auto& ops) const {
    ops.add(rows);
    return simd::count_rows(tests_for(bounds), rows);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(columns_); }

 private:
  [[nodiscard]] std::size_t rows() const { return columns_[0].size(); }

  [[nodiscard]] std::array<simd::ColumnTest, D> tests_for(const Box<D>& bounds) const {
    std::array<simd::ColumnTest, D> tests{};
    for (std::size_t axis = 0; axis < D; ++axis)
      tests[axis] = {columns_[axis].data(), bounds.lo[axis], bounds.hi[axis]};
    return tests;
  }

  std::array<Buffer<double>, D> columns_;
};

}  // namespace geobound
