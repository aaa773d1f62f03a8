/// The naive methods for boxes: test every box against the query, or every pair of boxes, with SIMD.
#pragma once

#include "geobound/algorithms/base/containers/column_scan.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/sweep/detail/corner_space.hpp"
#include "geobound/algorithms/sweep/pairs.hpp"

namespace geobound {

/// Reports or counts the closed boxes that contain a point, in D dimensions. A box's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: LimitExceeded if there are too many boxes, or if the memory limit is reached.
/// Bounds: space, build, query and count O(n).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     const BoxScan<2> scan(boxes);
///     assert(scan.count({2, 1}) == 2);
template <std::size_t D>
class BoxScan {
 public:
  template <Counter C = NoCounter>
  explicit BoxScan(std::span<const Box<D>> boxes, C&& ops = {})
      : scan_(boxes.size(), [&](std::size_t i) { return detail::corners_of(boxes[i]); }, ops) {}

  template <Counter C = NoCounter>
  void report(const Point<D>& point, IdSink auto&& sink, C&& ops = {}) const {
    scan_.report(detail::corners_meeting<D>({point, point}), sink, ops);
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Point<D>& point, C&& ops = {}) const {
    return scan_.count(detail::corners_meeting<D>({point, point}), ops);
  }

  [[nodiscard]] std::size_t bytes() const { return scan_.bytes(); }

 private:
  ColumnScan<2 * D> scan_;
};

/// Finds the pairs of rectangles, or of axis-parallel segments, that share a point. Call it through report_pairs() or
/// count_pairs(). An id is a position in the input.
///
/// Requires: finite coordinates. A rectangle has lo <= hi on both axes, and a segment is horizontal or vertical.
/// Throws: LimitExceeded if there are too many objects, or if the memory limit is reached.
/// Bounds: space O(n), time O(n²).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     assert(count_pairs<PairScan>(boxes) == 1);
struct PairScan {
  template <class Object>
  static void find(std::span<Object> objects, auto& output, Counter auto& ops) {
    const ColumnScan<4> scan(
        objects.size(), [&](std::size_t i) { return detail::corners_of(bounds_of(objects[i])); }, ops);
    parallel_blocks(objects.size(), 256, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      with_writer(output, [&](auto& writer) {
        for (auto id = static_cast<Id>(begin); id < end; ++id) {
          const Box<4> partners = detail::corners_meeting(bounds_of(objects[id]));
          if constexpr (CountingWriter<decltype(writer)>) {
            writer.add(scan.count_among_first(id, partners, branch));
          } else {
            scan.report_among_first(id, partners, [&](Id other) { writer(id, other); }, branch);
          }
        }
      });
    });
  }
};

}  // namespace geobound
