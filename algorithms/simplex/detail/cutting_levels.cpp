#include "geobound/algorithms/simplex/detail/cutting_levels.hpp"

#include "geobound/algorithms/base/arrays/random_order.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound::detail {
namespace {

constexpr std::array kHeights{Height::kBelow, Height::kCrossing, Height::kAbove};

/// The number of levels that a subtree needs. The lines that cross a cell must still be tested against the current
/// border. For the lines above or below the cell that border is decided, so they need one level fewer.
std::size_t levels_for(Height height, std::size_t levels) { return height == Height::kCrossing ? levels : levels - 1; }

bool is_leaf(std::span<const Id> lines, std::size_t levels, const CuttingTreeOptions& options) {
  return levels == 0 || lines.size() <= options.leaf_size;
}

}  // namespace

Cutting CuttingLevels::cut(const DualPlane& plane, std::span<const Id> lines, const CuttingTreeOptions& options,
                           const DualTrapezoid& within, OperationCounter& ops) {
  if (!(options.r > 1) || options.leaf_size == 0) throw std::invalid_argument("a cutting tree needs r > 1 and leaves");
  const double most = std::max(static_cast<double>(lines.size()) / options.r, static_cast<double>(options.leaf_size));
  Cutting cutting = make_cutting(plane, {lines, {}, most, within, options.seed}, ops);
  history_ = std::move(cutting.history);
  cells_.resize(cutting.cells.size());
  subsets_.resize(cells_.size() * lines.size());
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const auto size = static_cast<std::uint32_t>(lines.size());
    const std::uint32_t above = size - cutting.cells[cell].above;
    std::array<std::uint32_t, 3> next{0, above - cutting.cells[cell].crossing.size(), above};
    cells_[cell] = {{next[1], next[2]}, {kLeaf, kLeaf, kLeaf}};
    for (const Id line : lines) {
      const auto part = static_cast<std::size_t>(plane.height_of(line, cutting.cells[cell].shape));
      subsets_[cell * lines.size() + next[part]++] = line;
    }
  }
  ops.add(subsets_.size());
  return cutting;
}

CuttingLevels::CuttingLevels(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                             const CuttingTreeOptions& options, OperationCounter& ops, const DualTrapezoid& within) {
  if (is_leaf(lines, levels, options)) return;
  const Cutting cutting = cut(plane, lines, options, within, ops);
  std::vector<std::pair<std::size_t, Height>> parts;
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    for (const Height height : kHeights) {
      if (is_leaf(subset(cell, height, lines.size()), levels_for(height, levels), options)) continue;
      cells_[cell].subtrees[static_cast<std::size_t>(height)] = static_cast<std::uint32_t>(parts.size());
      parts.emplace_back(cell, height);
    }
  }
  subtrees_.resize(parts.size());
  parallel_tasks(parts.size(), ops, [&](std::size_t i, OperationCounter& branch) {
    const auto [cell, height] = parts[i];
    subtrees_[i] = CuttingLevels(plane, subset(cell, height, lines.size()), levels_for(height, levels),
                                 {options.r, options.leaf_size, child_seed(options.seed, i)}, branch,
                                 height == Height::kCrossing ? cutting.cells[cell].shape : DualTrapezoid{});
  });
}

double CuttingLevels::bytes_on_one_descent(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                                           CuttingTreeOptions options, const DualTrapezoid& within) {
  if (is_leaf(lines, levels, options)) return 0;
  CuttingLevels node;
  OperationCounter ops;
  const Cutting cutting = node.cut(plane, lines, options, within, ops);
  auto bytes = static_cast<double>(sizeof(node) + node.bytes());
  for (const Height height : kHeights) {
    // Importance sampling: the size of a subtree is about quadratic in its number of lines, so choosing a cell with
    // that weight keeps the variance of the estimate low.
    const auto weight_of = [&](std::size_t cell) {
      const auto size = static_cast<double>(node.subset(cell, height, lines.size()).size());
      return size > static_cast<double>(options.leaf_size) ? size * size : 0;
    };
    double total = 0;
    for (std::size_t cell = 0; cell < node.cells_.size(); ++cell) total += weight_of(cell);
    if (total == 0) continue;
    options.seed = child_seed(options.seed, 0);
    std::size_t cell = 0;
    for (double rest = std::floor(total * RandomFractions(options.seed).next()); rest >= weight_of(cell);) {
      rest -= weight_of(cell++);
    }
    options.seed = child_seed(options.seed, 1);
    bytes += total / weight_of(cell) *
             bytes_on_one_descent(plane, node.subset(cell, height, lines.size()), levels_for(height, levels), options,
                                  height == Height::kCrossing ? cutting.cells[cell].shape : DualTrapezoid{});
  }
  return bytes;
}

double CuttingLevels::estimated_bytes(const DualPlane& plane, std::span<const Id> lines, std::size_t levels,
                                      const CuttingTreeOptions& options, double enough) {
  constexpr std::size_t kDescents = 32;
  constexpr std::size_t kTrialSize = 512;
  // Try a quarter of the lines first. If even their tree is too large, there is no need to cut millions of lines.
  if (lines.size() > 4 * kTrialSize) {
    const double part = estimated_bytes(plane, lines.first(lines.size() / 4), levels, options, enough);
    if (part > enough) return part;
  }
  double sum = 0;
  for (std::size_t done = 1;; ++done) {
    sum +=
        bytes_on_one_descent(plane, lines, levels, {options.r, options.leaf_size, child_seed(options.seed, done)}, {});
    if (done == kDescents || sum / kDescents > enough) return sum / static_cast<double>(done);
  }
}

}  // namespace geobound::detail
