/// The naive method for segments: test every bounding box with SIMD, and those that meet the window exactly.
/// Space O(n), query O(n).
#pragma once

#include <span>

#include "algorithms/core/column_scan.hpp"
#include "algorithms/core/segments.hpp"

namespace geobound {

class SegmentScan {
 public:
  template <Counter C = NoCounter>
  explicit SegmentScan(std::span<const Segment> segments, C&& ops = {})
      : segments_(tabulate(segments.size(), ops, element_of(segments))),
        boxes_(
            segments.size(),
            [&](std::size_t i) {
              const auto [lo, hi] = bounds_of(segments[i]);
              return Point<4>{lo[0], lo[1], hi[0], hi[1]};
            },
            ops) {}

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    const Box<4> meeting{{-kInfinity, -kInfinity, window.lo[0], window.lo[1]},
                         {window.hi[0], window.hi[1], kInfinity, kInfinity}};
    boxes_.report(
        meeting,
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
