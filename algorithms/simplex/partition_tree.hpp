/// Partition tree (Matoušek 1992): every node splits its points by a fine simplicial partition, so a line descends into
/// only O(√r) of its r children. Space O(n), build O(n^(1+ε)), count O(n^(1/2+ε)), report + k, where ε falls as r
/// grows. A stored cell hugs the hull of its class, which lies inside the cutting's cell. The classes of one
/// partition are bundled by fours, which spares a query most of the r tests.
#pragma once

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/simplex/crossing_number.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"
#include "geobound/algorithms/simplex/simplicial_partition.hpp"

namespace geobound {

struct PartitionTreeOptions {
  std::size_t r = 64;          // At least 4.
  std::size_t leaf_size = 16;  // At least 1.
  Seed seed{};
  std::size_t most_levels = SIZE_MAX;  // With 1, the tree is one partition, whose classes are scanned.
};

inline detail::CellTree partition_tree_of(Buffer<NumberedPoint> points, const PartitionTreeOptions& options,
                                          OperationCounter& ops) {
  if (options.r < 4 || options.leaf_size == 0) throw std::invalid_argument("a partition tree needs r >= 4 and leaves");
  const auto split = [&](std::span<NumberedPoint> own, std::size_t depth, Seed seed, OperationCounter& branch) {
    if (own.size() <= options.leaf_size || depth == options.most_levels) return ClassSizes{};
    // Near the bottom, no more classes than it takes to make them leaves.
    const std::size_t enough = std::min(ceil_div(2 * own.size(), options.leaf_size), own.size());
    return simplicial_partition(own, std::min(options.r, enough), seed, branch);
  };
  return {std::move(points), {split, detail::snug_cell, options.most_levels > 1}, options.seed, ops};
}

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

  /// Of the root's children, which are the classes if there is one level. The crossing number is taken over all lines.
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
