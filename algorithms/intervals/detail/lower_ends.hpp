/// Lets a structure for point queries answer interval queries too. An interval meets [a, b] if it contains a, or if it
/// starts in (a, b], and it never does both. The point query finds the first kind. This class finds the second kind,
/// which are consecutive when the intervals are sorted by lower end.
#pragma once

#include <span>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

class LowerEnds {
 public:
  LowerEnds(std::span<const Interval> intervals, Counter auto& ops)
      : sorted_(merge_sort_keys(intervals.size(), [&](std::size_t i) { return intervals[i].lo; }, ops)) {}

  /// The intervals that start in (query.lo, query.hi].
  [[nodiscard]] std::span<const Id> starting_inside(Interval query, Counter auto& ops) const {
    if (query.lo == query.hi) return {};
    return slice(sorted_.ids, {count_up_to(sorted_.keys, query.lo, ops), count_up_to(sorted_.keys, query.hi, ops)});
  }

  [[nodiscard]] std::size_t bytes() const { return sorted_.bytes(); }

 private:
  SortedKeys sorted_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::LowerEnds);
