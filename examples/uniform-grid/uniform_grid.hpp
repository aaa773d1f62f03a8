/// A uniform grid of about n cells over the bounding box of the points. A query tests the points of each cell that it
/// meets. On uniform points a cell holds about one point, so a query costs O(√n + k). On other points it can cost O(n).
#pragma once

#include <cmath>
#include <geobound/algorithms/base/geometry/quantiser.hpp>
#include <geobound/algorithms/base/query/batch.hpp>
#include <utility>

class UniformGrid {
 public:
  using Id = geobound::Id;
  using Point2 = geobound::Point2;

  /// `ops` counts the steps of the algorithm. When a run is timed, it is a NoCounter, which compiles to nothing.
  template <geobound::Counter C = geobound::NoCounter>
  explicit UniformGrid(std::span<const Point2> points, C&& ops = {})
      : side_(1 + static_cast<std::size_t>(std::sqrt(points.size()))),
        points_(points.begin(), points.end()),
        first_(side_ * side_, kNone),
        next_(points.size()) {
    if (points.empty()) return;
    geobound::Box2 box = geobound::empty_box<2>();
    for (const Point2& point : points) box = enclosing(box, {point, point});
    column_of_ = {box.lo[0], box.hi[0], side_};
    row_of_ = {box.lo[1], box.hi[1], side_};
    for (Id id = 0; id < points.size(); ++id) {
      Id& first = first_[row_of_(points[id][1]) * side_ + column_of_(points[id][0])];
      next_[id] = std::exchange(first, id);
    }
    ops.add(points.size() + first_.size());
  }

  template <geobound::Counter C = geobound::NoCounter>
  void report(const geobound::Box2& query, geobound::IdSink auto&& sink, C&& ops = {}) const {
    for (std::size_t row = row_of_(query.lo[1]); row <= row_of_(query.hi[1]); ++row) {
      for (std::size_t column = column_of_(query.lo[0]); column <= column_of_(query.hi[0]); ++column) {
        ops.add();  // One step for each cell,
        for (Id id = first_[row * side_ + column]; id != kNone; id = next_[id]) {
          ops.add();  // and one for each point in it.
          if (contains(query, points_[id])) sink(id);
        }
      }
    }
  }

  [[nodiscard]] std::size_t bytes() const { return geobound::bytes_of(points_, first_, next_); }

 private:
  static constexpr Id kNone = ~Id{0};

  std::size_t side_;
  geobound::Quantiser column_of_;  // A Quantiser maps a coordinate to its cell, and never reverses an order.
  geobound::Quantiser row_of_;
  geobound::Buffer<Point2> points_;
  geobound::Buffer<Id> first_;  // The points of a cell form a linked list, which starts here
  geobound::Buffer<Id> next_;   // and goes on here.
};
