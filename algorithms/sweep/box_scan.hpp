/// The naive methods for boxes: test every box, or every pair, with SIMD. Space O(n); a query O(n), all pairs O(n²).
#pragma once

#include "geobound/algorithms/base/containers/column_scan.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/sweep/detail/corner_space.hpp"
#include "geobound/algorithms/sweep/pairs.hpp"

namespace geobound {

/// Finds the boxes that contain a point.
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

/// Takes rectangles or axis-parallel segments.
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
