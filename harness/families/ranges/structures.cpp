/// Registers `range1d`, `range` and `range3d` with their structures.
#include "geobound/harness/families/ranges/problems.hpp"

#include "geobound/algorithms/ranges/kd_tree.hpp"
#include "geobound/algorithms/ranges/point_btree.hpp"
#include "geobound/algorithms/ranges/point_scan.hpp"
#include "geobound/algorithms/ranges/range_tree.hpp"
#include "geobound/algorithms/ranges/sorted_array.hpp"
#include "geobound/algorithms/ranges/tuned/ranked_array.hpp"
#include "geobound/algorithms/ranges/tuned/slab_tree.hpp"
#include "geobound/algorithms/ranges/tuned/slice_tree.hpp"
#include "geobound/generators/ranges.hpp"
#include "geobound/harness/families/ranges/family.hpp"

namespace geobound {
namespace {

/// The problem in D dimensions, with the structures that are the same code for every D.
template <std::size_t D>
void add_range_problem(Registry& registry) {
  using P = RangeSearch<D>;
  add_problem<P>(registry, range_workloads<D>());
  add_structure<P, PointScan<D>>(registry, {.name = "scan",
                                            .kind = Kind::kBaseline,
                                            .summary = "vectorised scan",
                                            .space = "n",
                                            .build = "n",
                                            .query = "n"});
  if constexpr (D > 1) {
    const auto logs = [](std::size_t power) { return Growth{0, static_cast<int>(power)}.text("n"); };
    const std::string size = "n " + logs(D - 1);
    add_structure<P, KdTree<D>>(registry, {.name = "kd-tree",
                                           .kind = Kind::kTextbook,
                                           .summary = "kd-tree",
                                           .space = "n",
                                           .build = "n log n",
                                           .query = D == 2 ? "sqrt n + k" : "n^(2/3) + k"});
    add_structure<P, RangeTree<D>>(registry, {.name = "range-tree",
                                              .kind = Kind::kTextbook,
                                              .summary = "range tree",
                                              .space = size,
                                              .build = size,
                                              .query = logs(D) + " + k"});
    add_structure<P, LayeredRangeTree<D>>(registry, {.name = "layered-range-tree",
                                                     .kind = Kind::kTextbook,
                                                     .summary = "with fractional cascading",
                                                     .space = size,
                                                     .build = size,
                                                     .query = logs(D - 1) + " + k"});
  }
}

}  // namespace

void add_range_problems(Registry& registry) {
  add_range_problem<1>(registry);
  add_structure<Range1d, SortedArray>(registry, {.name = "sorted-array",
                                                 .kind = Kind::kTextbook,
                                                 .summary = "binary search",
                                                 .space = "n",
                                                 .build = "n log n",
                                                 .query = "log n + k"});
  add_structure<Range1d, PointBTree>(registry, {.name = "bplus-tree",
                                                .kind = Kind::kTextbook,
                                                .summary = "B+-tree with linked leaves",
                                                .space = "n",
                                                .build = "n log n",
                                                .query = "log n + k"});
  add_structure<Range1d, RankedArray>(registry, {.name = "ranked-array",
                                                 .kind = Kind::kTuned,
                                                 .summary = "sorted array under an index of cache lines",
                                                 .space = "n",
                                                 .build = "n log n",
                                                 .query = "log n + k"});

  add_range_problem<2>(registry);
  add_structure<Range, SlabTree>(registry, {.name = "slab-tree",
                                            .kind = Kind::kTuned,
                                            .summary = "64-way layered range tree, and a grid for small boxes",
                                            .space = "n log n",
                                            .build = "n log n",
                                            .query = "log n + k"});

  add_range_problem<3>(registry);
  add_structure<Range3d, SliceTree>(registry, {.name = "slice-tree",
                                               .kind = Kind::kTuned,
                                               .summary = "SIMD kd-tree over ranks, and sorted orders for thin slices",
                                               .space = "n",
                                               .build = "n log n",
                                               .query = "n^(2/3) + k"});
}

}  // namespace geobound
