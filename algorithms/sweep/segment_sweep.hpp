/// Plane sweep for axis-parallel segments (Bentley and Ottmann 1979). A vertical line moves from left to right. The
/// status holds the horizontal segments that it meets, ordered by height, in a B+-tree with linked leaves. When the
/// line reaches a vertical segment, a range query in the status finds the segments that cross it.
#pragma once

#include "geobound/algorithms/base/containers/bplus_tree.hpp"
#include "geobound/algorithms/sweep/detail/sticks.hpp"

namespace geobound {

/// Finds the crossings of horizontal with vertical segments. Use it as SegmentSweep, which also finds the pairs on a
/// common line, and so all pairs that share a point. Call it through report_pairs() or count_pairs(). An id is a
/// position in the input.
///
/// Requires: finite coordinates, and segments that are horizontal, vertical or a single point.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space O(n), time O(n log n + k), count O(n log n).
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 1}, {4, 1}}, {{2, 0}, {2, 3}}, {{5, 0}, {5, 3}}};
///     std::vector<IdPair> found;
///     report_pairs<SegmentSweep>(segments, [&](Id i, Id j) { found.push_back({i, j}); });
///     assert((found == std::vector<IdPair>{{0, 1}}));
class CrossingSweep {
 public:
  static void find(std::span<const detail::Stick> horizontals, std::span<const detail::Stick> verticals, auto& output,
                   Counter auto& ops) {
    with_writer(output, [&](auto& writer) {
      Status status;
      for (const detail::StickEvent& event : detail::stick_events(horizontals, verticals, ops)) {
        if (event.kind == detail::StickEvent::Kind::kVertical) {
          cross(status, verticals[event.stick], writer, ops);
        } else {
          const Height height{horizontals[event.stick].line, horizontals[event.stick].id};
          event.kind == detail::StickEvent::Kind::kLeftEnd ? status.insert(height, ops) : status.erase(height, ops);
        }
      }
    });
  }

 private:
  struct Height {
    double y;
    Id id;
    friend auto operator<=>(const Height&, const Height&) = default;
  };
  using Status = BPlusTree<Height, std::less<>, 8>;

  static void cross(const Status& status, const detail::Stick& vertical, auto& writer, Counter auto& ops) {
    const auto is_below = [&](const Height& height) { return height.y < vertical.extent.lo; };
    const auto is_not_above = [&](const Height& height) { return height.y <= vertical.extent.hi; };
    if constexpr (CountingWriter<decltype(writer)>) {
      writer.add(status.rank(is_not_above, ops) - status.rank(is_below, ops));
    } else {
      const auto visit = [&](const Height& height) {
        if (is_not_above(height)) writer(vertical.id, height.id);
        return is_not_above(height);
      };
      status.walk(is_below, visit, ops);
    }
  }
};

using SegmentSweep = detail::SegmentPairsBy<CrossingSweep>;

}  // namespace geobound
