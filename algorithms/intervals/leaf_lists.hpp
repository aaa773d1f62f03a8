/// Leaf lists (de Berg et al. 2008, chapter 10). The endpoints cut the line into elementary intervals, the leaves, and
/// every leaf stores all the intervals that cover it, so one binary search finds the answer. An interval may be stored
/// in O(n) lists; the segment tree removes this waste.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"
#include "geobound/algorithms/intervals/detail/lower_ends.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

/// Reports or counts the closed intervals that contain a point, or that meet a query interval. An interval's id is its
/// position in the input.
///
/// Requires: finite ends, and lo <= hi in every interval and query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many intervals, or if the memory limit is reached. Lists that would not fit
/// are refused before they are allocated.
/// Bounds: space and build O(n²), query O(log n + k), count O(log n).
///
/// Example:
///
///     const std::vector<Interval> intervals{{1, 4}, {3, 6}, {8, 9}};
///     const LeafLists lists(intervals);
///     std::vector<Id> found;
///     lists.report(5.0, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(lists.count(Interval{4, 8}) == 3);
class LeafLists {
 public:
  template <Counter C = NoCounter>
  explicit LeafLists(std::span<const Interval> intervals, C&& ops = {}) : lower_ends_(intervals, ops) {
    Buffer<IndexRange> covered;
    leaves_ = detail::ElementaryIntervals(intervals, covered, ops);
    // Mark +1 at an interval's first leaf and -1 after its last. The running sum is the length of each leaf's list.
    starts_.assign(leaves_.size() + 1, 0);
    for (const IndexRange range : covered) {
      ++starts_[range.begin];
      --starts_[range.end];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ops.add(covered.size() + starts_.size());
    ids_.resize(prefix_sums(starts_, ops));

    // Each task fills the lists of one stretch of leaves.
    constexpr std::size_t kStretches = 16;
    const std::size_t stretch = ceil_div(leaves_.size(), kStretches);
    parallel_blocks(leaves_.size(), stretch, ops, [&](std::size_t first, std::size_t last, auto& branch) {
      Buffer<std::size_t> next(&starts_[first], &starts_[last]);
      for (Id id = 0; id < covered.size(); ++id) {
        const std::size_t end = std::min<std::size_t>(last, covered[id].end);
        for (std::size_t leaf = std::max<std::size_t>(first, covered[id].begin); leaf < end; ++leaf) {
          ids_[next[leaf - first]++] = id;
        }
      }
      branch.add(covered.size() + starts_[last] - starts_[first]);
    });
  }

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    for (const auto ids : {containing(query.lo, ops), lower_ends_.starting_inside(query, ops)}) {
      emit_all(sink, ids);
      ops.add(ids.size());
    }
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(IntervalQuery query, C&& ops = {}) const {
    return containing(query.lo, ops).size() + lower_ends_.starting_inside(query, ops).size();
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(leaves_, starts_, ids_, lower_ends_); }

 private:
  [[nodiscard]] std::span<const Id> containing(double x, Counter auto& ops) const {
    const std::size_t leaf = leaves_.locate(x, ops);
    return std::span(ids_).subspan(starts_[leaf], starts_[leaf + 1] - starts_[leaf]);
  }

  detail::LowerEnds lower_ends_;
  detail::ElementaryIntervals leaves_;
  Buffer<std::size_t> starts_;  // Where each list starts in ids_, which can have more than 2^32 entries.
  Buffer<Id> ids_;
};

}  // namespace geobound
