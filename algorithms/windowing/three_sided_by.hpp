/// Answers three-sided queries with any structure for boxes, as boxes whose left side is at minus infinity.
#pragma once

#include "geobound/algorithms/base/query/batch.hpp"

namespace geobound {

/// Reports or counts the points in (-inf, x] x [y1, y2], for example as ThreeSidedBy<LayeredRangeTree<2>>. A point's id
/// is its position in the input.
///
/// Requires: finite coordinates, y1 <= y2, and a BoxStructure that accepts boxes with infinite bounds.
/// Throws: whatever BoxStructure throws.
/// Bounds: those of BoxStructure.
///
/// Example:
///
///     struct PlainLoop {  // A minimal structure for boxes, which can only count.
///       PlainLoop(std::span<const Point2> input, NoCounter&) : points(input) {}
///       std::size_t count(const Box2& box, NoCounter&) const {
///         return std::ranges::count_if(points, [&](const Point2& point) { return contains(box, point); });
///       }
///       std::span<const Point2> points;
///     };
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const ThreeSidedBy<PlainLoop> structure(points);
///     assert(structure.count({.x = 3, .y1 = 0, .y2 = 9}) == 2);
template <class BoxStructure>
class ThreeSidedBy {
 public:
  template <Counter C = NoCounter>
  explicit ThreeSidedBy(std::span<const Point2> points, C&& ops = {}) : structure_(points, ops) {}

  template <Counter C = NoCounter>
  void report(const ThreeSided& query, IdSink auto&& sink, C&& ops = {}) const {
    structure_.report(query.box(), sink, ops);
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const ThreeSided> queries, AnswerList& answers, C&& ops = {}) const {
    as_boxes(queries, [&](std::size_t /*offset*/, std::span<const Box2> boxes) {
      report_each(structure_, boxes, answers, ops);
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const ThreeSided& query, C&& ops = {}) const {
    return structure_.count(query.box(), ops);
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const ThreeSided> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    as_boxes(queries, [&](std::size_t offset, std::span<const Box2> boxes) {
      count_each(structure_, boxes, counts.subspan(offset, boxes.size()), ops);
    });
  }

  [[nodiscard]] std::size_t bytes() const { return structure_.bytes(); }

 private:
  static void as_boxes(std::span<const ThreeSided> queries, const auto& body) {
    for_each_group(queries, [&](std::size_t offset, std::span<const ThreeSided> group) {
      std::array<Box2, kGroupSize> boxes;
      std::ranges::transform(group, boxes.begin(), &ThreeSided::box);
      body(offset, std::span<const Box2>(boxes.data(), group.size()));
    });
  }

  BoxStructure structure_;
};

}  // namespace geobound
