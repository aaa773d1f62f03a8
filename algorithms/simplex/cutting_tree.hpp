/// Cutting tree (Clarkson 1987; Chazelle, Sharir and Welzl 1992). In the dual plane, the input points become lines, and
/// the line that bounds a halfplane becomes a point. A node has a 1/r-cutting of its lines (see cutting.hpp). Each cell
/// lists the lines that pass above it and below it, and has a child for the lines that cross it. A query finds the cell
/// around its dual point, takes one of the two lists whole, and goes on in the child.
///
/// A wedge or a triangle has more than one side. For those, each list gets a tree of its own, the next level, which is
/// searched with the next side.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/simplex/detail/cutting_levels.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"

namespace geobound {

/// Reports or counts the points in a Halfplane, Wedge, Triangle or SimplePolygon, boundary included. A point's id is
/// its position in the input. Halfplanes need one level, wedges two, and triangles and polygons three. With too few
/// levels the answers are still right, but the remaining sides are tested point by point.
///
/// Requires: finite coordinates, and queries that are valid as base/geometry/shapes.hpp describes them.
/// Throws: LimitExceeded if there are too many points, or if the tree would pass the memory limit, which is estimated
/// before the build. std::invalid_argument if a node must be split and options.r <= 1 or options.leaf_size is 0. A
/// polygon query throws std::invalid_argument if it finds that the polygon is not simple.
/// Bounds: space and build O(n^(2+ε)), query O(log^Levels n + k), count O(log^Levels n), where ε falls as r grows. A
/// polygon is cut into triangles, each of which costs one query.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const CuttingTree<2> tree(points);
///     const Halfplane upper{.from = {0, 2}, .to = {1, 2}};  // y >= 2
///     const Halfplane left{.from = {3, 0}, .to = {3, 1}};   // x <= 3
///     assert(tree.count(upper) == 2);
///     assert(tree.count(Wedge{upper, left}) == 1);
template <std::size_t Levels>
class CuttingTree : public detail::SimplexSearch<CuttingTree<Levels>> {
 public:
  using Options = CuttingTreeOptions;

  template <Counter C = NoCounter>
  explicit CuttingTree(std::span<const Point2> points, const Options& options = {}, C&& ops = {})
      : points_(points.begin(), points.end()), ids_(all_ids(points.size(), ops)) {
    const DualPlane plane(points_);
    require_memory(
        detail::CuttingLevels::estimated_bytes(plane, ids_, Levels, options, static_cast<double>(memory_limit())));
    count_into(ops, [&](OperationCounter& own) { root_ = detail::CuttingLevels(plane, ids_, Levels, options, own); });
  }

  void select(const detail::ConvexRange& range, Counter auto& ops, const auto& visit) const {
    root_.select(DualPlane(points_), ids_, range.borders(), ops, visit);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(points_, ids_, root_); }

 private:
  Buffer<Point2> points_;
  Buffer<Id> ids_;
  detail::CuttingLevels root_;
};

}  // namespace geobound
