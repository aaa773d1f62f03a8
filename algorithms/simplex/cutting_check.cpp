/// Checks a cutting independently of its builder, by working out from the history which lines cross each cell.
#include <stdexcept>

#include "geobound/algorithms/simplex/cutting.hpp"

namespace geobound {
namespace {

using detail::kNoSite;
using detail::Slope;

/// The lines found to cross one cell. Their number and the sum of their ids serve as a checksum. `last` keeps a line
/// that reaches the cell twice from being counted twice.
struct Tally {
  double weight = 0;
  std::uint64_t id_sum = 0;
  std::uint32_t lines = 0;
  Id last = kNoSite;
};

/// Calls reach(cell) for each cell that the line crosses between two walls, perhaps several times.
void follow(const CuttingHistory& history, const DualPlane& plane, Id line, std::uint32_t at, Slope left, Slope right,
            OperationCounter& ops, const auto& reach) {
  for (; at < CuttingHistory::kCell; ops.add()) {
    const auto [a, b, next] = history[at];
    if (b != kNoSite) {
      const Slope wall{a, b};
      const bool goes_left = plane.is_less(left, wall);
      const bool goes_right = plane.is_less(wall, right);
      if (goes_left && goes_right) follow(history, plane, line, next[0], std::exchange(left, wall), wall, ops, reach);
      at = next[goes_right ? 1 : 0];
      continue;
    }
    const int first = plane.rise(left, a, line);
    const int last = plane.rise(right, a, line);
    if (first == 0 && last == 0) return;
    if (first * last < 0) {
      const Slope wall = plane.slope_of(a, line);
      follow(history, plane, line, next[first > 0 ? 1 : 0], std::exchange(left, wall), wall, ops, reach);
    }
    at = next[(last != 0 ? last : first) > 0 ? 1 : 0];
  }
  reach(at - CuttingHistory::kCell);
}

}  // namespace

double check_cutting(const Cutting& cutting, const DualPlane& plane, const CuttingTask& task, OperationCounter& ops) {
  Buffer<Tally> tallies(cutting.cells.size());
  for (const Id line : task.lines) {
    const auto reach = [&](std::uint32_t cell) {
      Tally& tally = tallies[cell];
      if (tally.last != line) tally = {tally.weight + task.weight_of(line), tally.id_sum + line, tally.lines + 1, line};
    };
    follow(cutting.history, plane, line, cutting.history.root(), plane.exit_toward(task.within.left, task.within, line),
           plane.exit_toward(task.within.right, task.within, line), ops, reach);
  }
  double heaviest = 0;
  for (std::size_t cell = 0; cell < tallies.size(); ++cell) {
    Tally listed;
    for (const Id line : cutting.lines_crossing(cell)) {
      listed = {listed.weight + task.weight_of(line), listed.id_sum + line, listed.lines + 1};
    }
    if (listed.lines != tallies[cell].lines || listed.id_sum != tallies[cell].id_sum) {
      throw std::logic_error("a cell of a cutting lists other lines than those that cross it");
    }
    // This weight was summed in the order of the list, as in the builder, so both sums are rounded in the same way.
    if (listed.weight > task.most_weight) throw std::logic_error("a cell of a cutting is too heavy");
    heaviest = std::max(heaviest, tallies[cell].weight);
  }
  ops.add(cutting.crossings.size());
  return heaviest;
}

}  // namespace geobound
