/// A cutting of weighted lines is a set of trapezoids with vertical sides that cover the dual plane, such that the
/// lines which cross any one trapezoid weigh at most a given amount. In a 1/r-cutting, that amount is 1/r of the total
/// weight.
///
/// The lines are inserted in random order, and heavier lines tend to come earlier (Har-Peled 2000). A line splits only
/// those trapezoids that are still too heavy. Neighbouring pieces with the same floor and ceiling are then merged. A
/// 1/r-cutting of n lines has O(r²) cells and takes about O(n r) time, both expected. Weights add the cost of a sort.
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/algorithms/simplex/dual_plane.hpp"

namespace geobound {

/// Finds the cell of a cutting that contains a point. It is a directed acyclic graph that records how the trapezoids
/// were split, like the search structure of a trapezoidal map. make_cutting() builds it.
///
/// Requires: locate() must be given the DualPlane for which the cutting was made.
/// Throws: nothing.
/// Bounds: for a 1/r-cutting, space O(r²) and locate O(log r), both expected.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const std::vector<Id> lines{0, 1, 2};
///     const DualPlane plane(points);
///     OperationCounter ops;
///     const Cutting cutting = make_cutting(plane, CuttingTask{.lines = lines, .most_weight = 0}, ops);
///     const CuttingHistory& history = cutting.history;
///     const detail::DualPoint query(detail::Border{{0, 3}, {1, 3}});  // The line y = 3.
///     assert(cutting.cells[history.locate(plane, query, ops)].above == 1);  // Only (2, 5) is above it.
class CuttingHistory {
 public:
  /// A link is the index of a step, or else kCell plus the index of a cell.
  static constexpr std::uint32_t kCell = 1U << 31;

  /// One test on the way to a cell. If b is kNoSite, it asks on which side of the dual line a the point lies. Otherwise
  /// it asks on which side of the vertical wall through the crossing of the dual lines a and b.
  struct Step {
    Id a;
    Id b;
    std::array<std::uint32_t, 2> next;  // next[1] if is_steeper() or passes_above() holds, else next[0].
  };

  CuttingHistory() = default;
  explicit CuttingHistory(Buffer<Step> steps) : steps_(std::move(steps)) {}

  /// Returns the index of the cell around `point`, which must have passes_above() and is_steeper() like a DualPoint.
  [[nodiscard]] std::uint32_t locate(const DualPlane& plane, const auto& point, Counter auto& ops) const {
    std::uint32_t at = root();
    for (; at < kCell; ops.add()) {
      const Step& step = steps_[at];
      at = step.next[step.b == detail::kNoSite ? point.passes_above(plane[step.a])
                                               : point.is_steeper(plane[step.a], plane[step.b])];
    }
    return at - kCell;
  }

  [[nodiscard]] std::uint32_t root() const { return steps_.empty() ? kCell : 0; }
  [[nodiscard]] const Step& operator[](std::uint32_t step) const { return steps_[step]; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(steps_); }

 private:
  Buffer<Step> steps_;
};

/// The result of make_cutting(): the cells, the lines that cross each, and a search structure over them.
struct Cutting {
  struct Cell {
    detail::DualTrapezoid shape;
    IndexRange crossing;  // Where `crossings` lists the lines that cross this cell.
    std::uint32_t above;  // How many lines are above the whole cell, in the sense of dual_plane.hpp.
  };

  Buffer<Cell> cells;
  Buffer<Id> crossings;
  CuttingHistory history;
  double heaviest = 0;  // The most weight that crosses one cell, as found by check_cutting().

  [[nodiscard]] std::span<const Id> lines_crossing(std::size_t cell) const {
    return slice(crossings, cells[cell].crossing);
  }
};

/// The input of make_cutting(). A line is named by the id of the point whose dual it is.
struct CuttingTask {
  std::span<const Id> lines;          // The lines to cut. Each must cross `within`.
  std::span<const double> weights{};  // Positive, and indexed by id. If empty, every line weighs 1.
  double most_weight = 0;             // The most that may cross one cell: total weight / r for a 1/r-cutting.
  detail::DualTrapezoid within{};     // The region to cut; by default the whole plane.
  Seed seed{};

  [[nodiscard]] double weight_of(Id line) const { return weights.empty() ? 1 : weights[line]; }
};

/// Builds the cutting, and verifies it with check_cutting(). Throws LimitExceeded if it outgrows 32-bit indices or the
/// memory limit.
Cutting make_cutting(const DualPlane& plane, const CuttingTask& task, OperationCounter& ops);

/// Finds the cells that each line crosses by following the line through the history, and returns the most weight that
/// crosses one cell. Throws std::logic_error if a cell is heavier than task.most_weight, or if its list of lines
/// disagrees with the lines that were found to cross it. Expected time O(n r).
double check_cutting(const Cutting& cutting, const DualPlane& plane, const CuttingTask& task, OperationCounter& ops);

}  // namespace geobound
