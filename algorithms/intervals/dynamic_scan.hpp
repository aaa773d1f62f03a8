/// The naive method for a changing set of intervals: keep them in arrays without gaps, and test every one, with SIMD.
/// An erase moves the last interval into the hole.
#pragma once

#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound {

/// A set of closed intervals, with insert and erase, that reports those that contain a point.
/// The caller chooses the ids.
///
/// Requires: finite ends with lo <= hi. Ids index an array, so they should be small.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(largest id), insert O(1) amortised, erase O(1), query O(n).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     DynamicScan scan;
///     scan.insert(0, {1, 4});
///     scan.insert(1, {3, 6});
///     scan.erase(0);
///     std::vector<Id> found;
///     scan.report(3.5, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
class DynamicScan {
 public:
  /// Returns false, and changes nothing, if the set already holds this id.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (id >= row_of_.size()) row_of_.resize(std::size_t{id} + 1, kNone);
    if (row_of_[id] != kNone) return false;
    row_of_[id] = static_cast<std::uint32_t>(ids_.size());
    los_.push_back(interval.lo);
    his_.push_back(interval.hi);
    ids_.push_back(id);
    ops.add();
    return true;
  }

  /// Returns false if the set does not hold this id.
  template <Counter C = NoCounter>
  bool erase(Id id, C&& ops = {}) {
    if (id >= row_of_.size() || row_of_[id] == kNone) return false;
    const std::uint32_t row = row_of_[ids_.back()] = row_of_[id];
    row_of_[id] = kNone;
    const auto move_last = [row](auto&... columns) { ((columns[row] = columns.back(), columns.pop_back()), ...); };
    move_last(los_, his_, ids_);
    ops.add();
    return true;
  }

  template <Counter C = NoCounter>
  void report(double x, IdSink auto&& sink, C&& ops = {}) const {
    const std::array tests{simd::ColumnTest{los_.data(), -kInfinity, x}, simd::ColumnTest{his_.data(), x, kInfinity}};
    emit_selected(sink, 0, ids_.size(), [&](std::size_t first, std::size_t count, Id* out) {
      const std::size_t kept = simd::select_rows(tests, first, count, out);
      for (Id& row : std::span(out, kept)) row = ids_[row];
      return kept;
    });
    ops.add(ids_.size());
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(los_, his_, ids_, row_of_); }

 private:
  static constexpr std::uint32_t kNone = ~0U;

  Buffer<double> los_;
  Buffer<double> his_;
  Buffer<Id> ids_;
  Buffer<std::uint32_t> row_of_;  // For each id, its position in the three arrays above, or kNone.
};

}  // namespace geobound
