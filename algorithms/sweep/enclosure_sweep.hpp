/// Plane sweep for points in rectangles (Bentley and Wood 1980). The status holds the y-intervals of the rectangles
/// that the sweep line meets, and a point is a stabbing query in it. All m points must be known at the start.
/// Time O((n + m) log n + k). Space O(n log n) with a DynamicSegmentTree as the status, O(n) with a
/// DynamicIntervalTree.
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

template <class Status>
class EnclosureSweep {
 public:
  static constexpr bool kOffline = true;

  template <Counter C = NoCounter>
  explicit EnclosureSweep(std::span<const Box2> boxes, C&& ops = {})
      : heights_(tabulate(boxes.size(), ops, [&](std::size_t i) { return Interval{boxes[i].lo[1], boxes[i].hi[1]}; })),
        lefts_(merge_sort_keys(
            boxes.size(), [&](std::size_t i) { return boxes[i].lo[0]; }, ops)),
        rights_(merge_sort_keys(
            boxes.size(), [&](std::size_t i) { return boxes[i].hi[0]; }, ops)),
        empty_status_(heights_, ops) {}

  /// Calls visit(i, status) for each point, from left to right, while the status holds the rectangles at its x.
  /// Returns the bytes of the status at its fullest.
  std::size_t sweep(std::span<const Point2> points, Counter auto& ops, const auto& visit) const {
    const SortedKeys stops = merge_sort_keys(points.size(), [&](std::size_t i) { return points[i][0]; }, ops);
    Status status = empty_status_;
    ops.add(heights_.size());
    std::size_t entered = 0;
    std::size_t left = 0;
    for (std::size_t stop = 0; stop < points.size(); ++stop) {
      const double x = stops.keys[stop];
      while (left < heights_.size()) {
        const double next_end = rights_.keys[left];
        if (entered < heights_.size() && lefts_.keys[entered] <= std::min(x, next_end)) {
          const Id id = lefts_.ids[entered++];
          status.insert(id, heights_[id], ops);
        } else if (next_end < x) {
          status.erase(rights_.ids[left++], ops);
        } else {
          break;
        }
      }
      visit(stops.ids[stop], std::as_const(status));
    }
    return status.bytes();
  }

  /// A whole sweep for one point.
  template <Counter C = NoCounter>
  void report(const Point2& point, IdSink auto&& sink, C&& ops = {}) const {
    sweep({&point, 1}, ops, [&](Id /*i*/, const Status& status) { status.report(point[1], sink, ops); });
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Point2> points, AnswerList& answers, C&& ops = {}) const {
    AnswerList by_x;
    Buffer<std::uint32_t> turns(points.size());
    sweep(points, ops, [&](Id i, const Status& status) {
      turns[i] = by_x.size();
      status.report(points[i][1], by_x, ops);
      by_x.end_answer();
    });
    for (const std::uint32_t turn : turns) {
      emit_all(answers, by_x[turn]);
      answers.end_answer();
    }
    ops.add(by_x.id_count());
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Point2> points, std::span<std::size_t> counts, C&& ops = {}) const {
    sweep(points, ops, [&](Id i, const Status& status) { counts[i] = status.count(points[i][1], ops); });
  }

  /// With the status at its fullest, which takes a sweep to find.
  [[nodiscard]] std::size_t bytes() const {
    NoCounter ops;
    const Point2 beyond{kInfinity, 0};
    return bytes_of(heights_, lefts_, rights_, empty_status_) +
           sweep({&beyond, 1}, ops, [](Id /*i*/, const Status& /*status*/) {});
  }

 private:
  Buffer<Interval> heights_;
  SortedKeys lefts_;
  SortedKeys rights_;
  Status empty_status_;
};

}  // namespace geobound
