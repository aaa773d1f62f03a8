/// Matoušek's fine simplicial partition (1992): at most r classes, of at most 2n/r points each, such that any line
/// crosses the cells of O(√r) of them.
///
/// A test set of O(r) lines stands for all lines. While j classes remain to be made, a 1/t-cutting of the weighted test
/// lines, with t about √j, has a cell with enough points for a class. The lines that cross that class double their
/// weight, so later cuttings avoid them. The total weight grows slowly, which bounds how often any line can have
/// doubled. A cutting is used again as long as it has a class that is light enough under the new weights.
///
/// The choices are made in floating point. Whatever they are, the classes are a partition.
#pragma once

#include "geobound/algorithms/simplex/detail/cell_tree.hpp"

namespace geobound {

/// Reorders the points into classes, of which there are at least two, for 2 <= r <= n. Each half of their list lies
/// close together, and so on.
ClassSizes simplicial_partition(std::span<NumberedPoint> points, std::size_t r, Seed seed, OperationCounter& ops);

}  // namespace geobound
