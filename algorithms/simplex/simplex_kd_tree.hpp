/// The kd-tree (Bentley 1975) as a partition tree: median splits on x and y in turn, and a bounding box as each cell.
/// Space O(n), build O(n log n). A count takes about √n on even input, but O(n) where a slanted line meets every box.
#pragma once

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/simplex/detail/cell_tree.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"

namespace geobound {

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
