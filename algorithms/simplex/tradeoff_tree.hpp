/// Trades space for query time (Chazelle, Sharir and Welzl 1992). A partition tree is small but slow, and a cutting
/// tree is fast but large. Given a space budget m between n and n², this structure builds a partition tree down to
/// leaves of m/n points, and then a cutting tree for each leaf.
#pragma once

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/simplex/detail/cutting_levels.hpp"
#include "geobound/algorithms/simplex/partition_tree.hpp"

namespace geobound {

struct TradeoffOptions {
  std::size_t space = 64;        // m / n: the most points in one cutting tree. At least 1.
  PartitionTreeOptions upper{};  // For the partition tree. Its leaf_size is replaced by `space`.
  CuttingTreeOptions lower{};    // For the cutting trees.
};

/// Reports or counts the points in a closed halfplane. A point's id is its position in the input.
///
/// Requires: finite coordinates, and from != to in a query.
/// Throws: LimitExceeded if there are too many points, or if the cutting trees would pass the memory limit, which is
/// estimated before they are built. std::invalid_argument for options that PartitionTree or CuttingTree refuses.
/// Bounds: with m = n * options.space, space and build O(m^(1+ε)), query O(n^(1+ε) / √m + k), count O(n^(1+ε) / √m).
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const TradeoffTree tree(points, {.space = 2});
///     assert(tree.count(Halfplane{.from = {0, 2}, .to = {1, 2}}) == 2);  // The points with y >= 2.
class TradeoffTree : public detail::SimplexSearch<TradeoffTree> {
 public:
  using Options = TradeoffOptions;

  template <Counter C = NoCounter>
  explicit TradeoffTree(std::span<const Point2> points, Options options = {}, C&& ops = {}) {
    options.upper.leaf_size = options.space;
    count_into(ops, [&](OperationCounter& own) { build(points, options, own); });
  }

  void select(const detail::ConvexRange& range, Counter auto& ops, const auto& visit) const {
    const auto ask_cutting_tree = [&](std::uint32_t leaf) {
      lower_[leaf].select(DualPlane(points_), upper_.ids_of(leaf), range.borders(), ops, visit);
    };
    upper_.search(range.borders(), ops, [&](std::uint32_t node) { visit(upper_.ids_of(node)); }, ask_cutting_tree);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(points_, upper_, lower_); }

 private:
  void build(std::span<const Point2> points, const Options& options, OperationCounter& ops) {
    points_.assign(points.begin(), points.end());
    upper_ = partition_tree_of(detail::numbered(points, ops), options.upper, ops);
    std::vector<std::size_t> leaves;
    for (std::size_t node = 0; node < upper_.nodes().size(); ++node) {
      if (upper_.nodes()[node].children.empty() && upper_.cell_of(node).size() > 1) leaves.push_back(node);
    }
    require_room(leaves, options.lower);
    lower_.resize(upper_.nodes().size());
    parallel_tasks(leaves.size(), ops, [&](std::size_t i, OperationCounter& branch) {
      const CuttingTreeOptions own{options.lower.r, options.lower.leaf_size, child_seed(options.lower.seed, i)};
      lower_[leaves[i]] = detail::CuttingLevels(DualPlane(points_), upper_.ids_of(leaves[i]), 1, own, branch);
    });
  }

  /// Estimates the size of all cutting trees from up to four leaves, and throws LimitExceeded if they would not fit.
  void require_room(std::span<const std::size_t> leaves, const CuttingTreeOptions& options) const {
    const std::size_t samples = std::min<std::size_t>(leaves.size(), 4);
    double bytes = 0;
    for (std::size_t i = 0; i < samples; ++i) {
      const double share = static_cast<double>(leaves.size()) / static_cast<double>(samples);
      const std::span<const Id> ids = upper_.ids_of(leaves[i * leaves.size() / samples]);
      bytes += share * detail::CuttingLevels::estimated_bytes(DualPlane(points_), ids, 1, options,
                                                              static_cast<double>(memory_limit()));
      require_memory(bytes);
    }
  }

  Buffer<Point2> points_;
  detail::CellTree upper_;
  Buffer<detail::CuttingLevels> lower_;  // Indexed by the nodes of upper_. Only leaves have a cutting tree.
};

}  // namespace geobound
