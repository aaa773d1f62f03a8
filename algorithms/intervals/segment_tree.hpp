/// Segment tree (Bentley 1977): a balanced tree over the elementary intervals, with each interval stored at its
/// O(log n) canonical nodes. The lists on the path to a point's leaf are exactly the intervals that contain it.
/// Space and build O(n log n), query O(log n + k), count O(log n).
#pragma once

#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/canonical_lists.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"
#include "geobound/algorithms/intervals/detail/lower_ends.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

class SegmentTree {
 public:
  template <Counter C = NoCounter>
  explicit SegmentTree(std::span<const Interval> intervals, C&& ops = {})
      : size_(intervals.size()), lower_ends_(intervals, ops) {
    Buffer<IndexRange> covered;
    leaves_ = detail::ElementaryIntervals(intervals, covered, ops);
    lists_ = detail::CanonicalLists(covered, leaves_.size(), ops);
  }

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    for_each_list(query, ops, [&](std::span<const Id> ids) {
      emit_all(sink, ids);
      ops.add(ids.size());
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(IntervalQuery query, C&& ops = {}) const {
    std::size_t total = 0;
    for_each_list(query, ops, [&](std::span<const Id> ids) { total += ids.size(); });
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(leaves_, lists_, lower_ends_); }

  [[nodiscard]] Shape shape() const {
    return {{"leaves", static_cast<double>(leaves_.size())},
            {"nodes-per-level", static_cast<double>(lists_.most_nodes_per_height(size_))}};
  }

 private:
  void for_each_list(Interval query, Counter auto& ops, const auto& visit) const {
    const std::size_t leaf = leaves_.locate(query.lo, ops);
    for (std::size_t height = 0; height < lists_.heights(); ++height) {
      ops.add();
      visit(lists_.list(height, leaf >> height));
    }
    visit(lower_ends_.starting_inside(query, ops));
  }

  std::size_t size_;
  detail::LowerEnds lower_ends_;
  detail::ElementaryIntervals leaves_;
  detail::CanonicalLists lists_;
};

}  // namespace geobound
