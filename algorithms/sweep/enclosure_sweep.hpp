/// Plane sweep for points in rectangles (Bentley and Wood 1980). A vertical line moves from left to right, and the
/// status holds the y-intervals of the rectangles that it meets. When the line reaches a query point, a stabbing query
/// with the point's y finds the rectangles around it. The method is offline: all query points must be known at the
/// start.
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/dynamic_interval_tree.hpp"  // IWYU pragma: export

namespace geobound {

/// Reports or counts, for each point of a batch, the closed rectangles that contain it. A rectangle's id is its
/// position in the input. Status is DynamicIntervalTree or DynamicSegmentTree.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: LimitExceeded if there are too many rectangles or points, or if the memory limit is reached.
/// Bounds: build O(n log n). A batch of m points takes O((n + m) log n + k), after the points are sorted. Space O(n)
/// with a DynamicIntervalTree, and O(n log n) with a DynamicSegmentTree.
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     const EnclosureSweep<DynamicIntervalTree> sweep(boxes);
///     const std::vector<Point2> points{{5, 6}, {2, 1}, {4, 4}};
///     std::vector<std::size_t> counts(points.size());
///     sweep.count_batch(points, counts);
///     assert((counts == std::vector<std::size_t>{1, 2, 0}));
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

  /// Calls visit(i, status) for each points[i], from left to right. During the call, the status holds the rectangles
  /// that the vertical line through that point meets. Returns the most bytes that the status took.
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

  /// Runs a whole sweep, in O(n log n), for a single point. Use report_batch() for more than one.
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

  /// Includes the status at its largest, so this call runs a whole sweep.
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
