/// Windowing for segments of any direction (de Berg et al. 2008, chapter 10). A layered range tree finds the segments
/// with an endpoint in the window, and segment trees with ordered lists find those that cross one of its edges.
/// The lists can only be ordered if the segments are clean: any two are identical, or share at most an endpoint of
/// both. A plane sweep finds segments that break this rule, the offenders, and sets them aside in a tree of bounding
/// boxes.
#pragma once

#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/ranges/range_tree.hpp"
#include "geobound/algorithms/windowing/bounding_box_index.hpp"
#include "geobound/algorithms/windowing/detail/clean_window_tree.hpp"

namespace geobound {

/// Reports the segments that meet a closed rectangle, the window. A segment's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on both axes of a window. A window's bounds may be infinite.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space O(n log n), query O(log² n + k). Build O(n log² n) with ListOrder::kSortEach, and O(n log n) with
/// ListOrder::kKeepOne. Segments that are not clean are still answered exactly, but m offenders add O(m) to a query.
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 0}, {4, 4}}, {{0, 3}, {3, 6}}};
///     const SegmentWindowTree<ListOrder::kKeepOne> tree(segments);
///     std::vector<Id> found;
///     tree.report({.lo = {2, 1}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
template <ListOrder Order>
class SegmentWindowTree {
 public:
  template <Counter C = NoCounter>
  explicit SegmentWindowTree(std::span<const Segment> segments, C&& ops = {})
      : SegmentWindowTree(segments, detail::sweep_both_ways(segments, all_ids(segments.size(), ops), Order, ops), ops) {
  }

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    clean_.report(window, sink, ops);
    offenders_.report(window, sink, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(clean_, offenders_); }
  [[nodiscard]] Shape shape() const { return {{"set-aside", static_cast<double>(offenders_.size())}}; }

 private:
  SegmentWindowTree(std::span<const Segment> segments, const detail::SweptSegments& swept, Counter auto& ops)
      : clean_(segments, swept, Order, ops), offenders_(segments, swept.offenders, ops) {}

  detail::CleanWindowTree<LayeredRangeTree<2>> clean_;
  BoundingBoxIndex offenders_;
};

}  // namespace geobound
