/// The exact tests that bound the cost of a query in an oriented tree. A query turns to a node's guard when the 16-bit
/// coordinates leave too many of its children undecided.
///
/// Two lines, the wall and the cut, divide the plane into four closed wedges, each of which holds two whole children. A
/// border passes by one wedge whatever its position, as in Willard's tree, so it decides at least two of the 16
/// children. The children's exact bounding boxes usually decide many more.
#pragma once

#include "geobound/algorithms/simplex/detail/exact_border.hpp"

namespace geobound::detail {

/// A bit for each child or point that is certainly within a border, and for each that is certainly outside it.
struct Verdicts {
  std::uint64_t in = 0;
  std::uint64_t out = 0;
};

/// Described for axis = 0; with axis = 1, x and y change places.
struct NodeGuard {
  static constexpr std::size_t kChildren = 16;

  /// For each child, the lowest and highest corner of its bounding box, or the ends of its hull if that is flat.
  std::array<Segment, kChildren> cells;
  std::uint32_t flat;  // A bit for each child whose points are collinear.
  bool has_wedges;     // Only if this is set do the fields below mean anything.
  std::uint8_t axis;
  double wall;  // The children 0 to 7 have x <= wall, and the others x >= wall.
  Segment cut;  // Points right. The children 0, 1, 8 and 9 are on or below its line; 6, 7, 14 and 15 on or above it.

  /// Decides what it can of the children whose bits are set in `open`, exactly. It makes at most 2 tests for each.
  [[nodiscard]] Verdicts place(const ExactBorder& exact, std::uint64_t open) const;
};

}  // namespace geobound::detail
