/// Willard's partition tree (1982): one line halves the points, and a second line, the ham-sandwich cut, halves both
/// halves. No line crosses all four quarters, so the search for one side of a query goes on in at most three of them.
/// That gives the exponent log₄ 3 = 0.793.
#pragma once

#include "geobound/algorithms/simplex/detail/cell_tree.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"

namespace geobound {

/// Reorders four or more points into the four quarters, and returns their sizes. The cut is found in floating point, by
/// bisecting its direction. Rounding can make queries slower, but never wrong.
ClassSizes ham_sandwich_quarters(std::span<NumberedPoint> points, OperationCounter& ops);

/// Reports or counts the points in a Halfplane, Wedge, Triangle or SimplePolygon, boundary included. A point's id is
/// its position in the input.
///
/// Requires: finite coordinates, and queries that are valid as base/geometry/shapes.hpp describes them.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached. A polygon query throws
/// std::invalid_argument if it finds that the polygon is not simple.
/// Bounds: space O(n), build O(n log n), query O(n^0.793 + k), count O(n^0.793). A polygon is cut into triangles, each
/// of which costs one query.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const HamSandwichTree tree(points);
///     assert(tree.count(Halfplane{.from = {0, 2}, .to = {1, 2}}) == 2);  // The points with y >= 2.
class HamSandwichTree : public detail::SimplexSearch<HamSandwichTree> {
 public:
  template <Counter C = NoCounter>
  explicit HamSandwichTree(std::span<const Point2> points, C&& ops = {}) {
    const auto split = [](std::span<NumberedPoint> own, std::size_t /*depth*/, Seed /*seed*/,
                          OperationCounter& branch) {
      return own.size() <= kLeafSize ? ClassSizes{} : ham_sandwich_quarters(own, branch);
    };
    count_into(ops, [&](OperationCounter& own) {
      tree_ = detail::CellTree(detail::numbered(points, own), {split, detail::snug_cell}, {}, own);
    });
  }

  void select(const detail::ConvexRange& range, Counter auto& ops, const auto& visit) const {
    tree_.select(range.borders(), ops, visit);
  }

  [[nodiscard]] std::size_t bytes() const { return tree_.bytes(); }

 private:
  static constexpr std::size_t kLeafSize = 16;

  detail::CellTree tree_;
};

}  // namespace geobound
