/// Windowing for segments of any direction (de Berg et al. 2008, chapter 10): a layered range tree on the endpoints,
/// and segment trees with ordered lists for the window's edges. Space O(n log n), query O(log² n + k).
/// Build O(n log² n) by sorting each list, O(n log n) by keeping one order. The bounds need clean segments; the others
/// are set aside in a tree of bounding boxes.
#pragma once

#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/ranges/range_tree.hpp"
#include "geobound/algorithms/windowing/bounding_box_index.hpp"
#include "geobound/algorithms/windowing/detail/clean_window_tree.hpp"

namespace geobound {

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

  detail::CleanWindowTree<LayeredRangeTree<2>, false> clean_;
  BoundingBoxIndex offenders_;
};

}  // namespace geobound
