/// The kd-tree (Bentley 1975), used as a partition tree: it splits at the median of x and y in turn, and each cell is a
/// bounding box. An axis-parallel line crosses only O(√n) boxes, but a slanted line can cross them all, for example if
/// the points lie along that line.
#pragma once

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/simplex/detail/cell_tree.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"

namespace geobound {

/// Reports or counts the points in a Halfplane, Wedge, Triangle or SimplePolygon, boundary included. A point's id is
/// its position in the input.
///
/// Requires: finite coordinates, and queries that are valid as base/geometry/shapes.hpp describes them.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached. A polygon query throws
/// std::invalid_argument if it finds that the polygon is not simple.
/// Bounds: space O(n), build O(n log n), query and count O(n). On evenly spread points, a count takes about √n. A
/// polygon is cut into triangles, each of which costs one query.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const SimplexKdTree tree(points);
///     assert(tree.count(Triangle{{{{0, 0}, {6, 0}, {0, 6}}}}) == 2);  // (4, 2) is on the boundary.
class SimplexKdTree : public detail::SimplexSearch<SimplexKdTree> {
 public:
  template <Counter C = NoCounter>
  explicit SimplexKdTree(std::span<const Point2> points, C&& ops = {}) {
    count_into(ops, [&](OperationCounter& own) {
      tree_ = detail::CellTree(detail::numbered(points, own), {split, box_around}, {}, own);
    });
  }

  void select(const detail::ConvexRange& range, Counter auto& ops, const auto& visit) const {
    tree_.select(range.borders(), ops, visit);
  }

  [[nodiscard]] std::size_t bytes() const { return tree_.bytes(); }

 private:
  static constexpr std::size_t kLeafSize = 16;

  static ClassSizes split(std::span<NumberedPoint> points, std::size_t depth, Seed /*seed*/, OperationCounter& ops) {
    if (points.size() <= kLeafSize) return {};
    const auto size = static_cast<std::uint32_t>(points.size());
    select_smallest(points, size / 2, [&](const NumberedPoint& p) { return p.point[depth % 2]; }, ops);
    return {size / 2, size - size / 2};
  }

  static detail::ConvexCell box_around(std::span<const NumberedPoint> points, OperationCounter& ops) {
    Box2 box = empty_box<2>();
    for (const NumberedPoint& p : points) box = enclosing(box, {p.point, p.point});
    ops.add(points.size());
    return detail::planar_hull({box.lo, {box.hi[0], box.lo[1]}, box.hi, {box.lo[0], box.hi[1]}}, ops);
  }

  detail::CellTree tree_;
};

}  // namespace geobound
