/// Cutting tree (Clarkson 1987; Chazelle, Sharir and Welzl 1992). In the dual plane the points are lines and a border
/// is a point. A node has a 1/r-cutting of its lines; the cell around the query knows the lines above and below it, and
/// has a child for those that cross it. With more levels, the lines above and below get a tree for the next border.
/// Space and build O(n^(2+ε)), count O(log^Levels n), report + k. It estimates its size first, and throws LimitExceeded
/// if that would not fit.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/simplex/detail/cutting_levels.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"

namespace geobound {

/// One level is for halfplanes, two for wedges, three for triangles and polygons.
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
