/// The naive method for segments: test every bounding box against the window with SIMD, then run the exact test on the
/// segments whose boxes meet it.
#pragma once

#include <span>

#include "geobound/algorithms/base/containers/column_scan.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/sweep/detail/corner_space.hpp"

namespace geobound {

/// Reports the segments that meet a closed rectangle, the window. The segments may cross. A segment's id is its
/// position in the input.
///
/// Requires: finite coordinates, and lo <= hi on both axes of a window. A window's bounds may be infinite.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space, build and query O(n).
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 0}, {4, 4}}, {{0, 3}, {3, 6}}};
///     const SegmentScan scan(segments);
///     std::vector<Id> found;
///     scan.report({.lo = {2, 1}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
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
