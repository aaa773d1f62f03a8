/// The nodes of a cutting tree. They store only ids, so the points are passed to every call. cutting_tree.hpp explains
/// the idea and gives the bounds.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/cutting.hpp"
#include "geobound/algorithms/simplex/cutting_tree_options.hpp"

namespace geobound::detail {

/// One node of a cutting tree, with its subtrees. Each level handles one border of a query. A node does not store its
/// own list of lines: select() must be given the list from which the node was built.
class CuttingLevels {
 public:
  CuttingLevels() = default;
  CuttingLevels(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                const CuttingTreeOptions& options, OperationCounter& ops, const DualTrapezoid& within = {});

  /// Estimates the size of the tree without building it, by Knuth's estimator: walk down at random, build only the
  /// nodes on the way, and divide the size of each by the probability of reaching it. Returns the mean of 32 such
  /// descents, or returns early once the estimate is sure to exceed `enough`.
  static double estimated_bytes(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                                const CuttingTreeOptions& options, double enough);

  /// Calls visit(ids) on disjoint sets of ids that together are the points within all the borders.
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

  /// Both arrays are indexed by Height. `ends` tells where the cell's first two lists in subsets_ end. `subtrees` holds
  /// an index into subtrees_ for each of the three lists, or kLeaf if the list has no subtree.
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
