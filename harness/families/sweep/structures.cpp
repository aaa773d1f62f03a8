/// Registers the one-shot problems of the sweep family with their methods: `stab-dynamic`, `segment-pairs`,
/// `rect-pairs` and `union-area`.
#include "geobound/algorithms/intervals/dynamic_scan.hpp"
#include "geobound/algorithms/intervals/dynamic_segment_tree.hpp"
#include "geobound/algorithms/intervals/red_black_interval_tree.hpp"
#include "geobound/algorithms/intervals/tuned/interval_btree.hpp"
#include "geobound/algorithms/intervals/tuned/stab_counter.hpp"
#include "geobound/algorithms/sweep/area_scan.hpp"
#include "geobound/algorithms/sweep/box_scan.hpp"
#include "geobound/algorithms/sweep/rectangle_reduction.hpp"
#include "geobound/algorithms/sweep/segment_divide.hpp"
#include "geobound/algorithms/sweep/segment_sweep.hpp"
#include "geobound/algorithms/sweep/tuned/strip_area.hpp"
#include "geobound/algorithms/sweep/tuned/strip_join.hpp"
#include "geobound/generators/boxes.hpp"
#include "geobound/harness/families/sweep/dynamic_stab.hpp"
#include "geobound/harness/families/sweep/family.hpp"
#include "geobound/harness/families/sweep/pairs.hpp"
#include "geobound/harness/families/sweep/union_area.hpp"

namespace geobound {
namespace {

void add_dynamic_stab(Registry& registry) {
  add_problem<DynamicStab>(registry, dynamic_stab_workloads());
  add_dynamic_structure<DynamicScan>(registry, {.name = "scan",
                                                .kind = Kind::kBaseline,
                                                .summary = "vectorised scan",
                                                .space = "n",
                                                .build = "n",
                                                .query = "n"});
  add_dynamic_structure<DynamicSegmentTree>(registry, {.name = "segment-tree",
                                                       .kind = Kind::kTextbook,
                                                       .summary = "segment tree on a skeleton of all ends",
                                                       .space = "n log n",
                                                       .build = "n log n",
                                                       .query = "log n + k"});
  add_dynamic_structure<DynamicIntervalTree>(registry, {.name = "interval-tree",
                                                        .kind = Kind::kTextbook,
                                                        .summary = "interval tree on a skeleton of all ends",
                                                        .space = "n",
                                                        .build = "n log n",
                                                        .query = "log n + k"});
  add_dynamic_structure<RedBlackIntervalTree>(registry,
                                              {.name = "red-black-tree",
                                               .kind = Kind::kTextbook,
                                               .summary = "online; lower ends, with the highest upper end below each",
                                               .space = "n",
                                               .build = "n log n",
                                               .query = "(1 + k) log n"});
  add_dynamic_structure<IntervalBTree, StabCounter>(registry, {.name = "interval-btree",
                                                               .kind = Kind::kTuned,
                                                               .summary = "online; the same with 32 children and SIMD",
                                                               .space = "n",
                                                               .build = "n log n",
                                                               .query = "(1 + k) log n"});
}

template <class P, class Sweep, class Divide>
void add_pair_methods(Registry& registry, const std::string& reduction) {
  add_pair_method<P, PairScan>(registry, {.name = "scan",
                                          .kind = Kind::kBaseline,
                                          .summary = "vectorised test of all pairs",
                                          .space = "n",
                                          .build = "n^2",
                                          .query = ""});
  add_pair_method<P, Sweep>(registry, {.name = "sweep",
                                       .kind = Kind::kTextbook,
                                       .summary = "sweep on a B+-tree" + reduction,
                                       .space = "n",
                                       .build = "n log n + k",
                                       .query = ""});
  add_pair_method<P, Divide>(registry, {.name = "divide",
                                        .kind = Kind::kTextbook,
                                        .summary = "divide and conquer" + reduction,
                                        .space = "n",
                                        .build = "n log n + k",
                                        .query = ""});
  add_pair_method<P, StripJoin>(registry, {.name = "strip-join",
                                           .kind = Kind::kTuned,
                                           .summary = "parallel strips, each scanned with SIMD or swept",
                                           .space = "n",
                                           .build = "(n + k) log n",
                                           .query = ""});
}

void add_union_area(Registry& registry) {
  add_problem<UnionArea>(registry, rectangle_workloads());
  add_area_method<AreaScan>(registry, {.name = "scan",
                                       .kind = Kind::kBaseline,
                                       .summary = "all rectangles for each slab",
                                       .space = "n",
                                       .build = "n^2",
                                       .query = ""});
  add_area_method<AreaSweep>(registry, {.name = "sweep",
                                        .kind = Kind::kTextbook,
                                        .summary = "sweep on a segment tree of covered lengths",
                                        .space = "n",
                                        .build = "n log n",
                                        .query = ""});
  add_area_method<StripArea>(registry, {.name = "strip-area",
                                        .kind = Kind::kTuned,
                                        .summary = "parallel strips, each swept",
                                        .space = "n",
                                        .build = "n log n",
                                        .query = ""});
}

}  // namespace

void add_sweep_problems(Registry& registry) {
  add_dynamic_stab(registry);
  add_problem<SegmentPairs>(registry, segment_pair_workloads());
  add_pair_methods<SegmentPairs, SegmentSweep, SegmentDivide>(registry, "");
  add_problem<RectanglePairs>(registry, rectangle_workloads());
  add_pair_methods<RectanglePairs, RectangleReduction<CrossingSweep>, RectangleReduction<CrossingDivide>>(
      registry, " for the edges, and an enclosure sweep");
  add_union_area(registry);
}

}  // namespace geobound
