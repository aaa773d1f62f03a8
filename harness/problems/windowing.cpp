#include "harness/problems/windowing.hpp"

#include "algorithms/ranges/point_scan.hpp"
#include "algorithms/windowing/hybrid_window_tree.hpp"
#include "algorithms/windowing/ortho_window_tree.hpp"
#include "algorithms/windowing/segment_scan.hpp"
#include "algorithms/windowing/segment_window_tree.hpp"
#include "generators/windowing.hpp"
#include "harness/problems/families.hpp"

namespace geobound {
namespace {

void add_three_sided(Registry& registry) {
  using P = ThreeSidedSearch;
  add_problem<P>(registry, three_sided_workloads());
  add_structure<P, ThreeSidedBy<PointScan<2>>>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  add_structure<P, PrioritySearchTree>(
      registry, {"priority-search-tree", Kind::kTextbook, "heap on x, search tree on y", "n", "n log n", "log n + k"});
  add_structure<P, ThreeSidedBy<RangeTree<2>>>(
      registry, {"range-tree", Kind::kTextbook, "range tree", "n log n", "n log n", "log^2 n + k"});
  add_structure<P, ThreeSidedBy<LayeredRangeTree<2>>>(
      registry,
      {"layered-range-tree", Kind::kTextbook, "with fractional cascading", "n log n", "n log n", "log n + k"});
  add_structure<P, ThreeSidedBy<SlabTree>>(
      registry, {"slab-tree", Kind::kTuned, "64-way layered range tree with SIMD", "n log n", "n log n", "log n + k"});
}

/// The entries that both problems on segments have.
template <class P>
void add_segment_problem(Registry& registry, const Workloads<Segment, Box2>& workloads) {
  add_problem<P>(registry, workloads);
  add_structure<P, SegmentScan>(
      registry, {"scan", Kind::kBaseline, "vectorised scan of boxes, then the exact test", "n", "n", "n"});
  add_structure<P, BoundingBoxIndex>(
      registry, {"bounding-boxes", Kind::kTextbook, "tree of bounding boxes", "n", "n log n", "n"});
  add_structure<P, HybridWindowTree>(
      registry, {"hybrid-tree", Kind::kTuned, "boxes for short segments, ordered piles and lists for long ones",
                 "n log n", "n log n", "sqrt n + k"});
}

}  // namespace

void add_windowing_problems(Registry& registry) {
  add_three_sided(registry);

  add_segment_problem<OrthoWindow>(registry, ortho_window_workloads());
  add_structure<OrthoWindow, OrthoWindowWithRangeTrees>(
      registry, {"interval-range-tree", Kind::kTextbook, "interval tree with range trees at its nodes", "n log n",
                 "n log n", "log^2 n + k"});
  add_structure<OrthoWindow, OrthoWindowWithPriorityTrees>(
      registry, {"interval-priority-tree", Kind::kTextbook, "the same with priority search trees", "n log n", "n log n",
                 "log^2 n + k"});

  add_segment_problem<Window>(registry, window_workloads());
  add_structure<Window, SegmentWindowTree<ListOrder::kSortEach>>(
      registry, {"segment-tree-sorted", Kind::kTextbook, "segment tree, each list sorted", "n log n", "n log^2 n",
                 "log^2 n + k"});
  add_structure<Window, SegmentWindowTree<ListOrder::kKeepOne>>(
      registry, {"segment-tree", Kind::kTextbook, "the same, built in one order throughout", "n log n", "n log n",
                 "log^2 n + k"});
}

}  // namespace geobound
