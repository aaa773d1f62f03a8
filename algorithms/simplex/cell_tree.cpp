#include "algorithms/simplex/cell_tree.hpp"

#include "algorithms/core/limits.hpp"
#include "algorithms/core/parallel.hpp"

namespace geobound {

ConvexCell snug_cell(std::span<const NumberedPoint> points, OperationCounter& ops) {
  constexpr std::size_t kMostCorners = 8;
  std::vector<Point2> bare(points.size());
  std::ranges::transform(points, bare.begin(), &NumberedPoint::point);
  return with_few_corners(planar_hull(std::move(bare), ops), kMostCorners, ops);
}

CellTree::CellTree(Buffer<NumberedPoint> points, const SplitRule& rule, Seed seed, OperationCounter& ops) {
  if (points.empty()) return;
  nodes_.push_back({{0, static_cast<std::uint32_t>(points.size())}, {}, {}});
  for (std::size_t first = 0, depth = 0; first < nodes_.size(); ++depth) {
    std::vector<std::pair<ConvexCell, ClassSizes>> level(nodes_.size() - first);
    parallel_tasks(level.size(), ops, [&](std::size_t i, OperationCounter& branch) {
      const auto own = std::span(points).subspan(nodes_[first + i].points.begin, nodes_[first + i].points.size());
      level[i].first = rule.cell_around(own, branch);
      // One point, however often it is repeated, is never crossed.
      if (level[i].first.size() > 1) level[i].second = rule.split(own, depth, child_seed(seed, first + i), branch);
    });
    for (const auto& [cell, classes] : level) {
      const auto appended = [](const auto& array, std::size_t more) {
        return IndexRange{static_cast<std::uint32_t>(array.size()), static_cast<std::uint32_t>(array.size() + more)};
      };
      Node& node = nodes_[first++];
      node = {node.points, appended(corners_, cell.size()), appended(nodes_, classes.size())};
      corners_.insert(corners_.end(), cell.begin(), cell.end());
      std::uint32_t end = node.points.begin;
      for (const std::uint32_t size : classes) {
        nodes_.push_back({{end, end + size}, {}, {}});
        end += size;
      }
    }
    ops.add(level.size());
  }
  nodes_.shrink_to_fit();
  corners_.shrink_to_fit();
  points_ = tabulate(points.size(), ops, [&](std::size_t i) { return points[i].point; });
  ids_ = tabulate(points.size(), ops, [&](std::size_t i) { return points[i].id; });
}

Buffer<NumberedPoint> numbered(std::span<const Point2> points, OperationCounter& ops) {
  return tabulate(checked_object_count(points.size()), ops,
                  [&](std::size_t i) { return NumberedPoint{points[i], static_cast<Id>(i)}; });
}

}  // namespace geobound
