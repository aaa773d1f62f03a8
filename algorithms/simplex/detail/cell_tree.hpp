/// The tree that all partition trees are built on. A node has a convex cell around its points, and its children split
/// these points into classes. A query takes the cells inside it whole, skips those outside it, and descends into those
/// that its boundary crosses. The partition trees differ only in their SplitRule.
#pragma once

#include <functional>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/convex_cell.hpp"
#include "geobound/algorithms/simplex/detail/convex_range.hpp"
#include "geobound/algorithms/simplex/point_classes.hpp"

namespace geobound::detail {

struct SplitRule {
  /// Reorders the points into two or more classes and returns their sizes, or returns no sizes to make a leaf. The root
  /// has depth 0.
  std::function<ClassSizes(std::span<NumberedPoint>, std::size_t depth, Seed, OperationCounter&)> split;
  std::function<ConvexCell(std::span<const NumberedPoint>, OperationCounter&)> cell_around;
  /// If true, the classes of one split are grouped under extra nodes, the bundles, each of which divides its list of
  /// classes among four children. A query can then skip or take many classes with one test.
  bool bundles = false;
};

/// Returns the convex hull of the points. A hull with more than eight corners is replaced by a polygon around it that
/// has at most eight (see with_few_corners), so that a cell takes constant space and time.
ConvexCell snug_cell(std::span<const NumberedPoint> points, OperationCounter& ops);

class CellTree {
 public:
  struct Node {
    IndexRange points;
    IndexRange corners;
    IndexRange children;
  };

  CellTree() = default;

  /// Builds the tree level by level, and the nodes of one level in parallel.
  CellTree(Buffer<NumberedPoint> points, const SplitRule& rule, Seed seed, OperationCounter& ops);

  /// Calls whole(node) for the highest nodes inside the range, and crossed(leaf) for the leaves that it crosses.
  void search(std::span<const Border> borders, Counter auto& ops, const auto& whole, const auto& crossed) const {
    if (!nodes_.empty()) search_below(0, borders, ops, whole, crossed);
  }

  /// Calls visit(ids) on disjoint sets of ids that together are the points within all the borders.
  void select(std::span<const Border> borders, Counter auto& ops, const auto& visit) const {
    const auto test_points = [&](std::uint32_t leaf) {
      for (std::uint32_t i = nodes_[leaf].points.begin; i < nodes_[leaf].points.end; ++i) {
        if (within(borders, points_[i])) visit(slice(ids_, {i, i + 1}));
      }
      ops.add(nodes_[leaf].points.size());
    };
    search(borders, ops, [&](std::uint32_t node) { visit(ids_of(node)); }, test_points);
  }

  /// Node 0 is the root. A tree without points has no nodes.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] std::span<const Id> ids_of(std::size_t node) const { return slice(ids_, nodes_[node].points); }
  [[nodiscard]] std::span<const Point2> points_of(std::size_t node) const {
    return slice(points_, nodes_[node].points);
  }
  [[nodiscard]] std::span<const Point2> cell_of(std::size_t node) const {
    return slice(corners_, nodes_[node].corners);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(nodes_, corners_, points_, ids_); }

 private:
  void search_below(std::uint32_t node, std::span<const Border> borders, Counter auto& ops, const auto& whole,
                    const auto& crossed) const {
    const Placement placement = placement_of(cell_of(node), borders, ops);
    if (placement == Placement::kInside) whole(node);
    if (placement != Placement::kCrossed) return;
    const IndexRange children = nodes_[node].children;
    if (children.empty()) crossed(node);
    for (std::uint32_t child = children.begin; child < children.end; ++child) {
      search_below(child, borders, ops, whole, crossed);
    }
  }

  Buffer<Node> nodes_;
  Buffer<Point2> corners_;
  Buffer<Point2> points_;
  Buffer<Id> ids_;
};

/// Gives each point its position as its id.
Buffer<NumberedPoint> numbered(std::span<const Point2> points, OperationCounter& ops);

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::CellTree, detail::SplitRule, detail::numbered, detail::snug_cell);
