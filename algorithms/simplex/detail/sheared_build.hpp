/// The arrays of an oriented tree, and their construction. oriented_tree.hpp has the idea.
#pragma once

#include "geobound/algorithms/simplex/detail/node_guard.hpp"
#include "geobound/algorithms/simplex/detail/sheared_grid.hpp"
#include "geobound/algorithms/simplex/detail/sifted_search.hpp"

namespace geobound::detail {

inline constexpr std::size_t kGridChildren = NodeGuard::kChildren;
inline constexpr std::size_t kGridLeafSize = 64;

/// One end of a node's objects: a grid, and the bounding box of each child on that grid. It fills three cache lines.
struct alignas(kCacheLine) GridNode {
  using Column = std::array<std::int16_t, kGridChildren>;
  ShearedGrid grid;
  std::array<std::array<Column, 2>, 2> bounds;  // For the runs and for the heights, the least and the greatest.
};

/// One end of a leaf's objects, on the grid of its parent: their runs, and their heights.
struct alignas(kCacheLine) GridLeaf {
  std::array<std::array<std::int16_t, kGridLeafSize>, 2> columns;
};

template <std::size_t Ends>
struct ShearedLayout {
  /// Node i of a level has the children 16 i, ..., 16 i + 15 in the level below. The children of level 0 are the
  /// leaves. Every child but the last of its level is full.
  struct Level {
    Buffer<GridNode> nodes;    // For each node and end.
    Buffer<NodeGuard> guards;  // For each node. It describes the end by which the level is split.
    std::size_t children;      // Summed over the level's nodes.
    std::size_t objects_per_child;

    [[nodiscard]] std::size_t bytes() const { return bytes_of(nodes, guards); }
  };

  /// The levels take turns in the end by which they split their objects.
  static constexpr std::size_t split_end(std::size_t level) { return level % Ends; }

  std::vector<Level> levels;  // From the bottom up to the root. Empty if there are no objects.
  Buffer<GridLeaf> leaves;    // For each leaf and end.
  Buffer<EndsOf<Ends>> objects;
  Buffer<Id> ids;

  [[nodiscard]] std::size_t bytes() const { return bytes_of(levels, leaves, objects, ids); }
};

ShearedLayout<1> sheared_layout(std::span<const Point2> points, OperationCounter& ops);
ShearedLayout<2> sheared_layout(std::span<const Segment> segments, OperationCounter& ops);

}  // namespace geobound::detail
