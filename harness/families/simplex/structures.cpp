/// Registers `halfplane`, `wedge`, `triangle`, `polygon` and `line-cross` with their structures.
#include "geobound/harness/families/simplex/problems.hpp"

#include "geobound/algorithms/simplex/cutting_tree.hpp"
#include "geobound/algorithms/simplex/dual_locator.hpp"
#include "geobound/algorithms/simplex/ham_sandwich_tree.hpp"
#include "geobound/algorithms/simplex/simplex_kd_tree.hpp"
#include "geobound/algorithms/simplex/simplex_scan.hpp"
#include "geobound/algorithms/simplex/tradeoff_tree.hpp"
#include "geobound/algorithms/simplex/tuned/oriented_tree.hpp"
#include "geobound/algorithms/simplex/two_level_tree.hpp"
#include "geobound/generators/simplex.hpp"
#include "geobound/harness/families/simplex/family.hpp"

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

/// Registers a problem on points with the structures that all four have. Levels is the number of levels of its cutting
/// tree: one for each line that borders a query, or three for a polygon, which is split into triangles.
template <class P, std::size_t Levels>
void add_point_problem(Registry& registry) {
  add_problem<P>(registry, simplex_workloads<typename P::Query>());
  add_structure<P, SimplexScan<1>>(registry, {.name = "scan",
                                              .kind = Kind::kBaseline,
                                              .summary = "vectorised scan",
                                              .space = "n",
                                              .build = "n",
                                              .query = "n"});
  add_structure<P, SimplexKdTree>(registry, {.name = "kd-tree",
                                             .kind = Kind::kTextbook,
                                             .summary = "kd-tree with bounding boxes",
                                             .space = "n",
                                             .build = "n log n",
                                             .query = "n"});
  add_structure<P, HamSandwichTree>(registry, {.name = "ham-sandwich-tree",
                                               .kind = Kind::kTextbook,
                                               .summary = "Willard's tree of quarters",
                                               .space = "n",
                                               .build = "n log n",
                                               .query = "n^0.793 + k"});
  add_structure<P, PartitionTree>(registry,
                                  {.name = "partition-tree",
                                   .kind = Kind::kTextbook,
                                   .summary = "on Matousek's simplicial partitions",
                                   .space = "n",
                                   .build = "n^(1+e)",
                                   .query = "n^(1/2+e) + k"},
                                  partition_settings(), tree_options<PartitionTreeOptions>);
  add_structure<P, CuttingTree<Levels>>(
      registry,
      {.name = "cutting-tree",
       .kind = Kind::kTextbook,
       .summary = "in the dual plane, a level for each border",
       .space = "n^(2+e)",
       .build = "n^(2+e)",
       .query = Growth{0, Levels}.text("n") + " + k"},
      {{"r", "each node has a 1/r-cutting (4)", 2, kLargestR}, leaf_setting(CuttingTreeOptions{}.leaf_size)},
      tree_options<CuttingTreeOptions>);
  add_structure<P, OrientedTree<1>>(registry, {.name = "oriented-tree",
                                               .kind = Kind::kTuned,
                                               .summary = "16-way SIMD tree of sheared grids",
                                               .space = "n",
                                               .build = "n log n",
                                               .query = "n^0.952 + k, typically sqrt n + k"});
}

/// The structures for `halfplane` alone. A single partition and a single cutting are registered so that claims can
/// measure these building blocks. The dual arrangement and the trade-off between space and query time follow.
void add_halfplane_structures(Registry& registry) {
  using P = HalfplaneSearch;
  add_structure<P, PartitionTree>(registry,
                                  {.name = "simplicial-partition",
                                   .kind = Kind::kTextbook,
                                   .summary = "one partition, whose classes are scanned",
                                   .space = "n",
                                   .build = "n^(1+e)",
                                   .query = "r + n / sqrt r + k"},
                                  {partition_settings().front()}, [](const BuildOptions& chosen) {
                                    auto options = tree_options<PartitionTreeOptions>(chosen);
                                    options.leaf_size = options.most_levels = 1;
                                    return options;
                                  });
  add_structure<P, DualLocator>(registry,
                                {.name = "cutting",
                                 .kind = Kind::kTextbook,
                                 .summary = "one cutting of the dual lines; it reports by a scan",
                                 .space = "n r",
                                 .build = "n r",
                                 .query = "log r + n / r"},
                                {{"r", "no cell is crossed by more than n/r lines (8)", 1, kLargestR}},
                                [](const BuildOptions& chosen) {
                                  DualLocatorOptions options{8, {chosen.seed}};
                                  chosen.read("r", options.r);
                                  return options;
                                });
  add_structure<P, DualLocator>(registry,
                                {.name = "dual-arrangement",
                                 .kind = Kind::kTextbook,
                                 .summary = "point location among all dual lines; it reports by a scan",
                                 .space = "n^2",
                                 .build = "n^2",
                                 .query = "log n"},
                                {},
                                [](const BuildOptions& chosen) { return DualLocatorOptions{.seed = {chosen.seed}}; });
  add_structure<P, TradeoffTree>(registry,
                                 {.name = "tradeoff",
                                  .kind = Kind::kTextbook,
                                  .summary = "partition tree with cutting trees as leaves",
                                  .space = "m^(1+e)",
                                  .build = "m^(1+e)",
                                  .query = "n^(1+e) / sqrt m + k"},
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
  add_structure<P, SimplexScan<2>>(registry, {.name = "scan",
                                              .kind = Kind::kBaseline,
                                              .summary = "vectorised scan",
                                              .space = "n",
                                              .build = "n",
                                              .query = "n"});
  add_structure<P, TwoLevelPartitionTree>(registry,
                                          {.name = "partition-tree",
                                           .kind = Kind::kTextbook,
                                           .summary = "a level for each end",
                                           .space = "n log n",
                                           .build = "n^(1+e)",
                                           .query = "n^(1/2+e) + k"},
                                          partition_settings(), tree_options<PartitionTreeOptions>);
  add_structure<P, OrientedTree<2>>(registry, {.name = "oriented-tree",
                                               .kind = Kind::kTuned,
                                               .summary = "16-way SIMD tree with a sheared grid for each end",
                                               .space = "n",
                                               .build = "n log n",
                                               .query = "n^0.976 + k, typically n^(3/4) + k"});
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
