#include "geobound/algorithms/simplex/detail/cell_tree.hpp"

#include <numeric>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound::detail {
namespace {

/// A node that has no cell and no children yet.
struct OpenNode {
  ClassSizes classes;  // The sizes of its classes. Only a bundle (see SplitRule) has more than one.
  std::size_t depth;   // The number of splits above it.
};

/// Makes one child for each class. With bundles and more than four classes, makes four children that share them.
std::vector<OpenNode> children_for(std::span<const std::uint32_t> classes, std::size_t depth, bool bundles) {
  std::vector<OpenNode> children;
  if (!bundles || classes.size() <= 4) {
    for (const std::uint32_t size : classes) children.push_back({{size}, depth});
    return children;
  }
  const auto halves = [](std::span<const std::uint32_t> all) {
    return std::array{all.first(all.size() / 2), all.subspan(all.size() / 2)};
  };
  for (const auto half : halves(classes)) {
    for (const auto quarter : halves(half)) children.push_back({{quarter.begin(), quarter.end()}, depth});
  }
  return children;
}

}  // namespace

ConvexCell snug_cell(std::span<const NumberedPoint> points, OperationCounter& ops) {
  constexpr std::size_t kMostCorners = 8;
  std::vector<Point2> bare(points.size());
  std::ranges::transform(points, bare.begin(), &NumberedPoint::point);
  return with_few_corners(planar_hull(std::move(bare), ops), kMostCorners, ops);
}

CellTree::CellTree(Buffer<NumberedPoint> points, const SplitRule& rule, Seed seed, OperationCounter& ops) {
  if (points.empty()) return;
  nodes_.push_back({{0, static_cast<std::uint32_t>(points.size())}, {}, {}});
  for (std::vector<OpenNode> open{{{nodes_[0].points.end}, 0}}; !open.empty();) {
    std::size_t first = nodes_.size() - open.size();
    std::vector<std::pair<ConvexCell, std::vector<OpenNode>>> level(open.size());
    parallel_tasks(level.size(), ops, [&](std::size_t i, OperationCounter& branch) {
      const auto own = std::span(points).subspan(nodes_[first + i].points.begin, nodes_[first + i].points.size());
      auto& [classes, depth] = open[i];
      level[i].first = rule.cell_around(own, branch);
      if (level[i].first.size() == 1) return;  // One point, however often it is repeated, is never crossed.
      if (classes.size() == 1) classes = rule.split(own, depth++, child_seed(seed, first + i), branch);
      level[i].second = children_for(classes, depth, rule.bundles);
    });
    open.clear();
    for (auto& [cell, children] : level) {
      const auto appended = [](const auto& array, std::size_t more) {
        return IndexRange{static_cast<std::uint32_t>(array.size()), static_cast<std::uint32_t>(array.size() + more)};
      };
      Node& node = nodes_[first++];
      node = {node.points, appended(corners_, cell.size()), appended(nodes_, children.size())};
      corners_.insert(corners_.end(), cell.begin(), cell.end());
      std::uint32_t end = node.points.begin;
      for (OpenNode& child : children) {
        nodes_.push_back({{end, std::reduce(child.classes.begin(), child.classes.end(), end)}, {}, {}});
        end = nodes_.back().points.end;
        open.push_back(std::move(child));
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

}  // namespace geobound::detail
