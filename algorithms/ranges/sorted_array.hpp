/// Points on a line in a sorted array. Two binary searches find the first and the last answer of a query. The array
/// cannot be changed, because an insert would shift O(n) points; PointBTree allows updates.
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

/// Reports or counts the points on a line that lie in a closed interval. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi in a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(log n + k), count O(log n).
///
/// Example:
///
///     const std::vector<Point<1>> points{{5}, {1}, {3}};
///     const SortedArray array(points);
///     std::vector<Id> found;
///     array.report({.lo = {2}, .hi = {4}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{2});
///     assert(array.count({.lo = {3}, .hi = {5}}) == 2);
class SortedArray {
 public:
  template <Counter C = NoCounter>
  explicit SortedArray(std::span<const Point<1>> points, C&& ops = {})
      : sorted_(merge_sort_keys(points.size(), [&](std::size_t i) { return points[i][0]; }, ops)) {}

  template <Counter C = NoCounter>
  void report(const Box<1>& query, IdSink auto&& sink, C&& ops = {}) const {
    const IndexRange hits = find(query, ops);
    emit_all(sink, slice(sorted_.ids, hits));
    ops.add(hits.size());
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box<1>& query, C&& ops = {}) const {
    return find(query, ops).size();
  }

  [[nodiscard]] std::size_t bytes() const { return sorted_.bytes(); }

 private:
  [[nodiscard]] IndexRange find(const Box<1>& query, Counter auto& ops) const {
    return {count_below(sorted_.keys, query.lo[0], ops), count_up_to(sorted_.keys, query.hi[0], ops)};
  }

  SortedKeys sorted_;
};

}  // namespace geobound
