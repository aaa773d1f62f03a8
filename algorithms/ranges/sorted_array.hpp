/// Points on a line in a sorted array, with two binary searches for a query.
/// Space O(n), build O(n log n), query O(log n + k), count O(log n); an update would take O(n).
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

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
