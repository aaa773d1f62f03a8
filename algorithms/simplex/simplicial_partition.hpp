/// Matoušek's fine simplicial partition (1992) splits n points into at most r classes, of at most 2n/r points each,
/// such that any line crosses the cells of only O(√r) classes.
///
/// The method is iterative reweighting. A test set of O(r) lines stands for all lines, and each starts with weight 1.
/// While j classes remain to be made, take a 1/t-cutting of the weighted test lines, with t proportional to √j. It has
/// about j cells, so one of them holds enough points for a class. The test lines that cross the new class double their
/// weight, so later classes tend to avoid them. The total weight grows slowly, so no line can have doubled often, which
/// means that no line crosses many classes.
///
/// To save time, one cutting supplies further classes for as long as the lines that cross them weigh at most 1/t of the
/// total. The choices are made in floating point. Rounding can raise the number of crossings, but every point still
/// ends up in exactly one class.
#pragma once

#include "geobound/algorithms/simplex/detail/cell_tree.hpp"

namespace geobound {

/// Reorders the points into two or more classes, and returns their sizes. Requires 2 <= r <= n. The classes are ordered
/// like the leaves of a kd-tree, so that classes which are close in the list tend to be close in the plane.
ClassSizes simplicial_partition(std::span<NumberedPoint> points, std::size_t r, Seed seed, OperationCounter& ops);

}  // namespace geobound
