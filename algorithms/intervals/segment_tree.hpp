/// Segment tree (Bentley 1977): a balanced tree over the elementary intervals, with each interval stored at its
/// O(log n) canonical nodes. The lists on the path to a point's leaf are exactly the intervals that contain it.
/// Space and build O(n log n), query O(log n + k), count O(log n).
#pragma once

#include "algorithms/core/shape.hpp"
#include "algorithms/core/sink.hpp"
#include "algorithms/intervals/canonical_lists.hpp"
#include "algorithms/intervals/elementary_intervals.hpp"
#include "algorithms/intervals/interval_query.hpp"
#include "algorithms/intervals/lower_ends.hpp"

namespace geobound {

class SegmentTree {
 public:
  template <Counter C = NoCounter>
  explicit SegmentTree(std::span<const Interval> intervals, C&& ops = {})
      : size_(intervals.size()), lower_ends_(intervals, ops) {
    Buffer<IndexRange> covered;
    leaves_ = ElementaryIntervals(intervals, covered, ops);
    lists_ = CanonicalLists(covered, leaves_.size(), ops);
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
  LowerEnds lower_ends_;
  ElementaryIntervals leaves_;
  CanonicalLists lists_;
};

}  // namespace geobound
