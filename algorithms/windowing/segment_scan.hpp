/// The naive method for segments: test every bounding box with SIMD, and those that meet the window exactly.
/// Space O(n), query O(n).
#pragma once

#include <span>

#include "geobound/algorithms/base/containers/column_scan.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/sweep/detail/corner_space.hpp"

namespace geobound {

class SegmentScan {
 public:
  template <Counter C = NoCounter>
  explicit SegmentScan(std::span<const Segment> segments, C&& ops = {})
      : segments_(tabulate(segments.size(), ops, element_of(segments))),
        boxes_(segments.size(), [&](std::size_t i) { return detail::corners_of(bounds_of(segments[i])); }, ops) {}

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    boxes_.report(
        detail::corners_meeting(window),
        [&](Id id) {
          if (intersects(segments_[id], window)) sink(id);
        },
        ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(segments_, boxes_); }

 private:
  Buffer<Segment> segments_;
  ColumnScan<4> boxes_;
};

}  // namespace geobound
