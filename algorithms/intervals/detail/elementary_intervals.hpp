/// The m distinct endpoints of a set of intervals cut the line into 2m + 1 elementary intervals: the open gaps (even
/// numbers) and the endpoints themselves (odd numbers). The endpoints 1 and 4 give (-inf, 1), [1, 1], (1, 4), [4, 4]
/// and (4, inf), numbered 0 to 4. All points of one elementary interval lie in the same input intervals.
#pragma once

#include <span>
#include <stdexcept>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

class ElementaryIntervals {
 public:
  ElementaryIntervals() = default;

  /// Also sets covered[i] to the range of elementary intervals that make up intervals[i].
  ElementaryIntervals(std::span<const Interval> intervals, Buffer<IndexRange>& covered, Counter auto& ops) {
    struct Endpoint {
      double x;
      std::uint32_t number;  // 2 id for a lower end, 2 id + 1 for an upper one
    };
    auto ends = tabulate(2 * checked_object_count(intervals.size()), ops, [&](std::size_t i) {
      return Endpoint{i % 2 == 0 ? intervals[i / 2].lo : intervals[i / 2].hi, static_cast<std::uint32_t>(i)};
    });
    merge_sort(ends, [](const Endpoint& a, const Endpoint& b) { return a.x < b.x; }, ops);
    const auto is_last_copy = [&](std::size_t i) { return i + 1 == ends.size() || ends[i].x < ends[i + 1].x; };
    auto ranks = tabulate(ends.size(), ops, [&](std::size_t i) -> std::uint32_t { return is_last_copy(i) ? 1 : 0; });
    endpoints_.resize(prefix_sums(ranks, ops));
    covered.resize(intervals.size());
    parallel_for(ends.size(), ops, [&](std::size_t i) {
      if (is_last_copy(i)) endpoints_[ranks[i]] = ends[i].x;
      IndexRange& range = covered[ends[i].number / 2];
      if (ends[i].number % 2 == 0) {
        range.begin = 2 * ranks[i] + 1;
      } else {
        range.end = 2 * ranks[i] + 2;
      }
    });
  }

  [[nodiscard]] std::size_t size() const { return 2 * endpoints_.size() + 1; }

  /// The elementary interval that contains x.
  [[nodiscard]] std::uint32_t locate(double x, Counter auto& ops) const {
    const std::uint32_t below = count_below(endpoints_, x, ops);
    return 2 * below + (below < endpoints_.size() && endpoints_[below] == x ? 1 : 0);
  }

  /// The elementary intervals that make up an interval. Throws std::invalid_argument unless both ends are endpoints.
  [[nodiscard]] IndexRange covered_by(Interval interval, Counter auto& ops) const {
    const IndexRange range{locate(interval.lo, ops), locate(interval.hi, ops) + 1};
    if (range.begin % 2 == 0 || range.end % 2 == 1) throw std::invalid_argument("an end is not in the skeleton");
    return range;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(endpoints_); }

 private:
  Buffer<double> endpoints_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::ElementaryIntervals);
