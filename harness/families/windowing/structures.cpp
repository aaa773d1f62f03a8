/// Registers `three-sided`, `window-ortho` and `window` with their structures.
#include "geobound/harness/families/windowing/problems.hpp"

#include "geobound/algorithms/ranges/point_scan.hpp"
#include "geobound/algorithms/windowing/ortho_window_tree.hpp"
#include "geobound/algorithms/windowing/segment_scan.hpp"
#include "geobound/algorithms/windowing/segment_window_tree.hpp"
#include "geobound/algorithms/windowing/tuned/hybrid_window_tree.hpp"
#include "geobound/generators/windowing.hpp"
#include "geobound/harness/families/windowing/family.hpp"

namespace geobound {
namespace {

void add_three_sided(Registry& registry) {
  using P = ThreeSidedSearch;
  add_problem<P>(registry, three_sided_workloads());
  add_structure<P, ThreeSidedBy<PointScan<2>>>(registry, {.name = "scan",
                                                          .kind = Kind::kBaseline,
                                                          .summary = "vectorised scan",
                                                          .space = "n",
                                                          .build = "n",
                                                          .query = "n"});
  add_structure<P, PrioritySearchTree>(registry, {.name = "priority-search-tree",
                                                  .kind = Kind::kTextbook,
                                                  .summary = "heap on x, search tree on y",
                                                  .space = "n",
                                                  .build = "n log n",
                                                  .query = "log n + k"});
  add_structure<P, ThreeSidedBy<RangeTree<2>>>(registry, {.name = "range-tree",
                                                          .kind = Kind::kTextbook,
                                                          .summary = "range tree",
                                                          .space = "n log n",
                                                          .build = "n log n",
                                                          .query = "log^2 n + k"});
  add_structure<P, ThreeSidedBy<LayeredRangeTree<2>>>(registry, {.name = "layered-range-tree",
                                                                 .kind = Kind::kTextbook,
                                                                 .summary = "with fractional cascading",
                                                                 .space = "n log n",
                                                                 .build = "n log n",
                                                                 .query = "log n + k"});
  add_structure<P, ThreeSidedBy<SlabTree>>(registry,
                                           {.name = "slab-tree",
                                            .kind = Kind::kTuned,
                                            .summary = "64-way layered range tree, and a grid for small boxes",
                                            .space = "n log n",
                                            .build = "n log n",
                                            .query = "log n + k"});
}

/// Registers `window-ortho` or `window`, with the structures that the two have in common.
template <class P>
void add_segment_problem(Registry& registry, const Workloads<Segment, Box2>& workloads) {
  add_problem<P>(registry, workloads);
  add_structure<P, SegmentScan>(registry, {.name = "scan",
                                           .kind = Kind::kBaseline,
                                           .summary = "vectorised scan of boxes, then the exact test",
                                           .space = "n",
                                           .build = "n",
                                           .query = "n"});
  add_structure<P, BoundingBoxIndex>(registry, {.name = "bounding-boxes",
                                                .kind = Kind::kTextbook,
                                                .summary = "tree of bounding boxes",
                                                .space = "n",
                                                .build = "n log n",
                                                .query = "n"});
  add_structure<P, HybridWindowTree>(registry, {.name = "hybrid-tree",
                                                .kind = Kind::kTuned,
                                                .summary = "boxes for short segments, partition trees for long ones",
                                                .space = "n",
                                                .build = "n log n",
                                                .query = "n^0.949 + k, up to rounding"});
}

}  // namespace

void add_windowing_problems(Registry& registry) {
  add_three_sided(registry);

  add_segment_problem<OrthoWindow>(registry, ortho_window_workloads());
  add_structure<OrthoWindow, OrthoWindowWithRangeTrees>(registry,
                                                        {.name = "interval-range-tree",
                                                         .kind = Kind::kTextbook,
                                                         .summary = "interval tree with range trees at its nodes",
                                                         .space = "n log n",
                                                         .build = "n log n",
                                                         .query = "log^2 n + k"});
  add_structure<OrthoWindow, OrthoWindowWithPriorityTrees>(registry, {.name = "interval-priority-tree",
                                                                      .kind = Kind::kTextbook,
                                                                      .summary = "the same with priority search trees",
                                                                      .space = "n log n",
                                                                      .build = "n log n",
                                                                      .query = "log^2 n + k"});

  add_segment_problem<Window>(registry, window_workloads());
  add_structure<Window, SegmentWindowTree<ListOrder::kSortEach>>(registry, {.name = "segment-tree-sorted",
                                                                            .kind = Kind::kTextbook,
                                                                            .summary = "segment tree, each list sorted",
                                                                            .space = "n log n",
                                                                            .build = "n log^2 n",
                                                                            .query = "log^2 n + k"});
  add_structure<Window, SegmentWindowTree<ListOrder::kKeepOne>>(registry,
                                                                {.name = "segment-tree",
                                                                 .kind = Kind::kTextbook,
                                                                 .summary = "the same, built in one order throughout",
                                                                 .space = "n log n",
                                                                 .build = "n log n",
                                                                 .query = "log^2 n + k"});
}

}  // namespace geobound
