/// Space against time (Chazelle, Sharir and Welzl 1992): a partition tree that stops at leaves of m/n points, each of
/// which has a cutting tree. For m between n and n², space O(m^(1+ε)), count O(n^(1+ε) / √m), report + k. It is for
/// halfplanes. It estimates its size first, and throws LimitExceeded if that would not fit.
#pragma once

#include "geobound/algorithms/simplex/detail/cutting_levels.hpp"
#include "geobound/algorithms/simplex/partition_tree.hpp"

namespace geobound {

struct TradeoffOptions {
  std::size_t space = 64;  // m / n
  PartitionTreeOptions upper{};
  CuttingTreeOptions lower{};
};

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

  /// From a few of the leaves.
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
  Buffer<detail::CuttingLevels> lower_;  // By node.
};

}  // namespace geobound
