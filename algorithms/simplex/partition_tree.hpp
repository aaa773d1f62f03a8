/// Partition tree (Matoušek 1992): every node splits its points into at most r classes by a fine simplicial partition,
/// so a line crosses only O(√r) of them. A query takes the classes inside it whole, and descends into those that its
/// boundary crosses.
///
/// The cell stored for a class is its convex hull, or a polygon with few corners just around the hull. The classes of
/// one partition are grouped under extra nodes with four children each, which spares a query most of the r tests.
#pragma once

#include <stdexcept>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/simplex/crossing_number.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"
#include "geobound/algorithms/simplex/simplicial_partition.hpp"

namespace geobound {

struct PartitionTreeOptions {
  std::size_t r = 64;          // The most classes of one partition. At least 4.
  std::size_t leaf_size = 16;  // The most points in a leaf. At least 1.
  Seed seed{};
  std::size_t most_levels = SIZE_MAX;  // With 1, the tree is one partition, whose classes are scanned.
};

/// Builds the nodes of a partition tree. Throws std::invalid_argument if options.r < 4 or options.leaf_size is 0.
inline detail::CellTree partition_tree_of(Buffer<NumberedPoint> points, const PartitionTreeOptions& options,
                                          OperationCounter& ops) {
  if (options.r < 4 || options.leaf_size == 0) throw std::invalid_argument("a partition tree needs r >= 4 and leaves");
  const auto split = [&](std::span<NumberedPoint> own, std::size_t depth, Seed seed, OperationCounter& branch) {
    if (own.size() <= options.leaf_size || depth == options.most_levels) return ClassSizes{};
    // A class has at most 2n/r points, so this many classes already make every class a leaf.
    const std::size_t enough = std::min(ceil_div(2 * own.size(), options.leaf_size), own.size());
    return simplicial_partition(own, std::min(options.r, enough), seed, branch);
  };
  return {std::move(points), {split, detail::snug_cell, options.most_levels > 1}, options.seed, ops};
}

/// Reports or counts the points in a Halfplane, Wedge, Triangle or SimplePolygon, boundary included. A point's id is
/// its position in the input.
///
/// Requires: finite coordinates, and queries that are valid as base/geometry/shapes.hpp describes them.
/// Throws: std::invalid_argument if options.r < 4 or options.leaf_size is 0. LimitExceeded if there are too many
/// points, or if the memory limit is reached. A polygon query throws std::invalid_argument if it finds that the polygon
/// is not simple.
/// Bounds: space O(n), build O(n^(1+ε)), query O(n^(1/2+ε) + k), count O(n^(1/2+ε)), where ε falls as r grows. A
/// polygon is cut into triangles, each of which costs one query.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const PartitionTree tree(points);
///     std::vector<Id> found;
///     tree.report(Triangle{{{{0, 0}, {3, 0}, {0, 3}}}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(tree.count(Halfplane{.from = {0, 2}, .to = {1, 2}}) == 2);  // The points with y >= 2.
class PartitionTree : public detail::SimplexSearch<PartitionTree> {
 public:
  using Options = PartitionTreeOptions;

  template <Counter C = NoCounter>
  explicit PartitionTree(std::span<const Point2> points, const Options& options = {}, C&& ops = {}) : r_(options.r) {
    count_into(ops,
               [&](OperationCounter& own) { tree_ = partition_tree_of(detail::numbered(points, own), options, own); });
  }

  void select(const detail::ConvexRange& range, Counter auto& ops, const auto& visit) const {
    tree_.select(range.borders(), ops, visit);
  }

  /// Measures the root's children: their number, the size of the largest, and the most that any one line crosses. With
  /// most_levels = 1, these children are the classes of the partition.
  [[nodiscard]] Shape shape() const {
    if (tree_.nodes().empty()) return {};
    const detail::CellTree::Node& root = tree_.nodes()[0];
    std::vector<std::span<const Point2>> cells;
    std::size_t largest = 0;
    for (std::uint32_t child = root.children.begin; child < root.children.end; ++child) {
      cells.push_back(tree_.cell_of(child));
      largest = std::max(largest, tree_.ids_of(child).size());
    }
    return {{"classes", cells.size()},
            {"largest-class", largest},
            {"crossing-number", crossing_number(cells)},
            {"r", r_},
            {"n/r", root.points.size() / static_cast<double>(r_)}};
  }

  [[nodiscard]] const detail::CellTree& tree() const { return tree_; }
  [[nodiscard]] std::size_t bytes() const { return tree_.bytes(); }

 private:
  std::size_t r_;
  detail::CellTree tree_;
};

}  // namespace geobound
