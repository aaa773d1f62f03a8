/// The arrays of a 16-way tree of boxes that are turned to the principal axes of their points, and their construction.
/// OrientedTree does not use this (see sheared_build.hpp). It remains because its names were released.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/coded_block.hpp"
#include "geobound/algorithms/simplex/detail/convex_cell.hpp"
#include "geobound/algorithms/simplex/detail/sifted_search.hpp"

namespace geobound::detail {

template <std::size_t Ends>
struct OrientedLayout {
  /// Node i of a level has the children 16 i, ..., 16 i + 15 in the level below. The children of level 0 are the blocks
  /// of objects.
  struct Level {
    Buffer<simd::CellBlock> cells;  // For each node and end, the boxes of the node's 16 children.
    Buffer<double> magnitudes;      // For each node, magnitude_of() its largest coordinate.
    Buffer<ConvexCell> hulls;       // For each node and end. Empty unless the node is thin.
    std::size_t children;           // Summed over the level's nodes.
    std::size_t objects_per_child;
    std::size_t hull_corners;

    [[nodiscard]] std::size_t bytes() const {
      return bytes_of(cells, magnitudes) + hulls.size() * sizeof(ConvexCell) + hull_corners * sizeof(Point2);
    }
  };

  ObjectBlocks<Ends> blocks;
  Buffer<Id> ids;
  std::vector<Level> levels;         // From the bottom up to the root. Empty if there are no objects.
  Buffer<simd::CodedBlock> codes{};  // For each block and end.
};

OrientedLayout<1> oriented_layout(std::span<const Point2> points, OperationCounter& ops);
OrientedLayout<2> oriented_layout(std::span<const Segment> segments, OperationCounter& ops);

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::OrientedLayout, detail::oriented_layout);
