#include "harness/problems/ranges.hpp"

#include "algorithms/ranges/kd_tree.hpp"
#include "algorithms/ranges/point_btree.hpp"
#include "algorithms/ranges/point_scan.hpp"
#include "algorithms/ranges/range_tree.hpp"
#include "algorithms/ranges/ranked_array.hpp"
#include "algorithms/ranges/slab_tree.hpp"
#include "algorithms/ranges/slice_tree.hpp"
#include "algorithms/ranges/sorted_array.hpp"
#include "generators/ranges.hpp"
#include "harness/problems/families.hpp"

namespace geobound {
namespace {

/// The problem in D dimensions, with the structures that are the same code for every D.
template <std::size_t D>
void add_range_problem(Registry& registry) {
  using P = RangeSearch<D>;
  add_problem<P>(registry, range_workloads<D>());
  add_structure<P, PointScan<D>>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  if constexpr (D > 1) {
    const auto logs = [](std::size_t power) { return Growth{0, static_cast<int>(power)}.text("n"); };
    const std::string size = "n " + logs(D - 1);
    add_structure<P, KdTree<D>>(
        registry, {"kd-tree", Kind::kTextbook, "kd-tree", "n", "n log n", D == 2 ? "sqrt n + k" : "n^(2/3) + k"});
    add_structure<P, RangeTree<D>>(registry,
                                   {"range-tree", Kind::kTextbook, "range tree", size, size, logs(D) + " + k"});
    add_structure<P, LayeredRangeTree<D>>(registry, {"layered-range-tree", Kind::kTextbook, "with fractional cascading",
                                                     size, size, logs(D - 1) + " + k"});
  }
}

}  // namespace

void add_range_problems(Registry& registry) {
  add_range_problem<1>(registry);
  add_structure<Range1d, SortedArray>(registry,
                                      {"sorted-array", Kind::kTextbook, "binary search", "n", "n log n", "log n + k"});
  add_structure<Range1d, PointBTree>(
      registry, {"bplus-tree", Kind::kTextbook, "B+-tree with linked leaves", "n", "n log n", "log n + k"});
  add_structure<Range1d, RankedArray>(
      registry,
      {"ranked-array", Kind::kTuned, "sorted array under an index of cache lines", "n", "n log n", "log n + k"});

  add_range_problem<2>(registry);
  add_structure<Range, SlabTree>(
      registry, {"slab-tree", Kind::kTuned, "64-way layered range tree with SIMD", "n log n", "n log n", "log n + k"});

  add_range_problem<3>(registry);
  add_structure<Range3d, SliceTree>(
      registry, {"slice-tree", Kind::kTuned, "SIMD kd-tree over ranks, and sorted orders for thin slices", "n",
                 "n log n", "n^(2/3) + k"});
}

}  // namespace geobound
