/// The nodes of a cutting tree, over points that its owner keeps. cutting_tree.hpp has the idea and the bounds.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/cutting.hpp"
#include "geobound/algorithms/simplex/cutting_tree_options.hpp"

namespace geobound::detail {

/// A set of lines that can be searched with as many borders as it has levels. Its owner keeps their ids.
class CuttingLevels {
 public:
  CuttingLevels() = default;
  CuttingLevels(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                const CuttingTreeOptions& options, OperationCounter& ops, const DualTrapezoid& within = {});

  /// By Knuth's random descents, each of which builds one cutting for each node on its way. It returns early once the
  /// estimate is far above `enough`.
  static double estimated_bytes(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                                const CuttingTreeOptions& options, double enough);

  /// Calls visit(ids) on canonical subsets.
  void select(const DualPlane& plane, std::span<const Id> lines, std::span<const Border> borders, Counter auto& ops,
              const auto& visit) const {
    if (borders.empty()) return visit(lines);
    if (cells_.empty()) {
      for (const Id& line : lines) {
        if (within(borders, plane[line])) visit({&line, 1});
      }
      return ops.add(lines.size());
    }
    const DualPoint query(borders.front());
    const std::uint32_t cell = history_.locate(plane, query, ops);
    const auto descend = [&](Height height, std::span<const Border> remaining) {
      subtree(cell, height).select(plane, subset(cell, height, lines.size()), remaining, ops, visit);
    };
    descend(query.wants_above() ? Height::kAbove : Height::kBelow, borders.subspan(1));
    descend(Height::kCrossing, borders);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(history_, cells_, subsets_, subtrees_); }

 private:
  static constexpr std::uint32_t kLeaf = ~0U;

  /// Both arrays go by Height.
  struct Cell {
    std::array<std::uint32_t, 2> ends;
    std::array<std::uint32_t, 3> subtrees;
  };

  [[nodiscard]] std::span<const Id> subset(std::size_t cell, Height height, std::size_t lines) const {
    const std::array<std::size_t, 4> ends{0, cells_[cell].ends[0], cells_[cell].ends[1], lines};
    const auto part = static_cast<std::size_t>(height);
    return std::span(subsets_).subspan(cell * lines + ends[part], ends[part + 1] - ends[part]);
  }

  [[nodiscard]] const CuttingLevels& subtree(std::size_t cell, Height height) const {
    static const CuttingLevels leaf;
    const std::uint32_t index = cells_[cell].subtrees[static_cast<std::size_t>(height)];
    return index == kLeaf ? leaf : subtrees_[index];
  }

  /// Makes this node, without its subtrees, and returns its cutting.
  Cutting cut(const DualPlane& plane, std::span<const Id> lines, const CuttingTreeOptions& options,
              const DualTrapezoid& within, OperationCounter& ops);

  static double bytes_on_one_descent(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                                     CuttingTreeOptions options, const DualTrapezoid& within);

  CuttingHistory history_;
  Buffer<Cell> cells_;
  Buffer<Id> subsets_;  // For each cell, all the lines: those below it, those that cross it, those above it.
  Buffer<CuttingLevels> subtrees_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::CuttingLevels);
