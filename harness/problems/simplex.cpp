#include "harness/problems/simplex.hpp"

#include "algorithms/simplex/cutting_tree.hpp"
#include "algorithms/simplex/dual_locator.hpp"
#include "algorithms/simplex/ham_sandwich_tree.hpp"
#include "algorithms/simplex/oriented_tree.hpp"
#include "algorithms/simplex/simplex_kd_tree.hpp"
#include "algorithms/simplex/simplex_scan.hpp"
#include "algorithms/simplex/tradeoff_tree.hpp"
#include "algorithms/simplex/two_level_tree.hpp"
#include "generators/simplex.hpp"
#include "harness/problems/families.hpp"

namespace geobound {
namespace {

constexpr std::size_t kLargestR = 65'536;

template <class Options>
Options tree_options(const BuildOptions& chosen) {
  Options options{.seed = {chosen.seed}};
  chosen.read("r", options.r);
  chosen.read("leaf", options.leaf_size);
  return options;
}

Setting leaf_setting(std::size_t usual) {
  return {"leaf", "the most points in a leaf (" + std::to_string(usual) + ")", 1, kMaxObjects};
}

std::vector<Setting> partition_settings() {
  const PartitionTreeOptions usual;
  return {{"r", "the most classes of a partition (" + std::to_string(usual.r) + ")", 4, kLargestR},
          leaf_setting(usual.leaf_size)};
}

template <class P, std::size_t Levels>
void add_point_problem(Registry& registry) {
  add_problem<P>(registry, simplex_workloads<typename P::Query>());
  add_structure<P, SimplexScan<1>>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  add_structure<P, SimplexKdTree>(registry,
                                  {"kd-tree", Kind::kTextbook, "kd-tree with bounding boxes", "n", "n log n", "n"});
  add_structure<P, HamSandwichTree>(
      registry, {"ham-sandwich-tree", Kind::kTextbook, "Willard's tree of quarters", "n", "n log n", "n^0.79 + k"});
  add_structure<P, PartitionTree>(
      registry,
      {"partition-tree", Kind::kTextbook, "on Matousek's simplicial partitions", "n", "n^(1+e)", "n^(1/2+e) + k"},
      partition_settings(), tree_options<PartitionTreeOptions>);
  add_structure<P, CuttingTree<Levels>>(
      registry,
      {"cutting-tree", Kind::kTextbook, "in the dual plane, a level for each border", "n^(2+e)", "n^(2+e)",
       Growth{0, Levels}.text("n") + " + k"},
      {{"r", "each node has a 1/r-cutting (4)", 2, kLargestR}, leaf_setting(CuttingTreeOptions{}.leaf_size)},
      tree_options<CuttingTreeOptions>);
  add_structure<P, OrientedTree<1>>(
      registry, {"oriented-tree", Kind::kTuned, "16-way SIMD tree of turned boxes; at worst n", "n", "n log n",
                 "sqrt n + k, typically"});
}

/// The building blocks as structures of their own, and the trade-off.
void add_halfplane_structures(Registry& registry) {
  using P = HalfplaneSearch;
  add_structure<P, PartitionTree>(registry,
                                  {"simplicial-partition", Kind::kTextbook, "one partition, whose classes are scanned",
                                   "n", "n^(1+e)", "r + n / sqrt r + k"},
                                  {partition_settings().front()}, [](const BuildOptions& chosen) {
                                    auto options = tree_options<PartitionTreeOptions>(chosen);
                                    options.leaf_size = options.most_levels = 1;
                                    return options;
                                  });
  add_structure<P, DualLocator>(registry,
                                {"cutting", Kind::kTextbook, "one cutting of the dual lines; it reports by a scan",
                                 "n r", "n r", "log r + n / r"},
                                {{"r", "no cell is crossed by more than n/r lines (8)", 1, kLargestR}},
                                [](const BuildOptions& chosen) {
                                  DualLocatorOptions options{8, {chosen.seed}};
                                  chosen.read("r", options.r);
                                  return options;
                                });
  add_structure<P, DualLocator>(registry,
                                {"dual-arrangement", Kind::kTextbook,
                                 "point location among all dual lines; it reports by a scan", "n^2", "n^2", "log n"},
                                {},
                                [](const BuildOptions& chosen) { return DualLocatorOptions{.seed = {chosen.seed}}; });
  add_structure<P, TradeoffTree>(registry,
                                 {"tradeoff", Kind::kTextbook, "partition tree with cutting trees as leaves", "m^(1+e)",
                                  "m^(1+e)", "n^(1+e) / sqrt m + k"},
                                 {{"space", "m / n, the most points in a cutting tree (64)", 1, kMaxObjects},
                                  leaf_setting(CuttingTreeOptions{}.leaf_size)},
                                 [](const BuildOptions& chosen) {
                                   TradeoffOptions options{.upper = {.seed = {chosen.seed}},
                                                           .lower = tree_options<CuttingTreeOptions>(chosen)};
                                   chosen.read("space", options.space);
                                   return options;
                                 });
}

void add_line_cross(Registry& registry) {
  using P = LineCross;
  add_problem<P>(registry, line_cross_workloads());
  add_structure<P, SimplexScan<2>>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  add_structure<P, TwoLevelPartitionTree>(
      registry, {"partition-tree", Kind::kTextbook, "a level for each end", "n log n", "n^(1+e)", "n^(1/2+e) + k"},
      partition_settings(), tree_options<PartitionTreeOptions>);
  add_structure<P, OrientedTree<2>>(
      registry, {"oriented-tree", Kind::kTuned, "16-way SIMD tree with a turned box for each end; at worst n", "n",
                 "n log n", "n^(3/4) + k, typically"});
}

}  // namespace

void add_simplex_problems(Registry& registry) {
  add_point_problem<HalfplaneSearch, 1>(registry);
  add_halfplane_structures(registry);
  add_point_problem<WedgeSearch, 2>(registry);
  add_point_problem<TriangleSearch, 3>(registry);
  add_point_problem<PolygonSearch, 3>(registry);
  add_line_cross(registry);
}

}  // namespace geobound
