/// Cutting of weighted lines: vertical trapezoids that cover the dual plane, none crossed by more than a given weight.
/// Lines are sampled one at a time, by weight, and each refines only the trapezoids that are still too heavy; the
/// pieces beside it are merged (Har-Peled 2000). A 1/r-cutting of n lines has O(r²) cells and takes about O(n r) time,
/// both expected; weights add a sort. The history of the refinements locates a point in O(log r) expected.
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/algorithms/simplex/dual_plane.hpp"

namespace geobound {

/// The directed acyclic graph of a cutting's refinements.
class CuttingHistory {
 public:
  /// A step leads to another, or with kCell set to a cell.
  static constexpr std::uint32_t kCell = 1U << 31;

  /// A test against the wall of the slope {a, b}, or against the line a if b is kNoSite.
  struct Step {
    Id a;
    Id b;
    std::array<std::uint32_t, 2> next;  // For a lesser slope or a lower line, and for the other case.
  };

  CuttingHistory() = default;
  explicit CuttingHistory(Buffer<Step> steps) : steps_(std::move(steps)) {}

  /// The cell around a point that has the two tests of a DualPoint.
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

struct Cutting {
  struct Cell {
    detail::DualTrapezoid shape;
    IndexRange crossing;  // In `crossings`.
    std::uint32_t above;  // The number of lines.
  };

  Buffer<Cell> cells;
  Buffer<Id> crossings;
  CuttingHistory history;
  double heaviest = 0;  // The most weight that crosses one cell, as the check found it.

  [[nodiscard]] std::span<const Id> lines_crossing(std::size_t cell) const {
    return slice(crossings, cells[cell].crossing);
  }
};

struct CuttingTask {
  std::span<const Id> lines;          // Each crosses `within`.
  std::span<const double> weights{};  // Positive, by id. If there are none, every line weighs 1.
  double most_weight = 0;             // For a 1/r-cutting, the sum of the weights over r.
  detail::DualTrapezoid within{};
  Seed seed{};

  [[nodiscard]] double weight_of(Id line) const { return weights.empty() ? 1 : weights[line]; }
};

/// Builds the cutting, and checks it.
Cutting make_cutting(const DualPlane& plane, const CuttingTask& task, OperationCounter& ops);

/// Follows every line through the history, and returns the most weight that crosses one cell. Throws std::logic_error
/// if that is too much, or if a cell lists other lines than those that reach it. O(n r) expected.
double check_cutting(const Cutting& cutting, const DualPlane& plane, const CuttingTask& task, OperationCounter& ops);

}  // namespace geobound
