/// The one-shot problems of the plane sweep.
#include "algorithms/intervals/dynamic_scan.hpp"
#include "algorithms/intervals/dynamic_segment_tree.hpp"
#include "algorithms/intervals/interval_btree.hpp"
#include "algorithms/intervals/red_black_interval_tree.hpp"
#include "algorithms/intervals/stab_counter.hpp"
#include "algorithms/sweep/area_scan.hpp"
#include "algorithms/sweep/box_scan.hpp"
#include "algorithms/sweep/rectangle_reduction.hpp"
#include "algorithms/sweep/segment_divide.hpp"
#include "algorithms/sweep/segment_sweep.hpp"
#include "algorithms/sweep/strip_area.hpp"
#include "algorithms/sweep/strip_join.hpp"
#include "generators/boxes.hpp"
#include "harness/problems/dynamic_stab.hpp"
#include "harness/problems/families.hpp"
#include "harness/problems/pairs.hpp"
#include "harness/problems/union_area.hpp"

namespace geobound {
namespace {

void add_dynamic_stab(Registry& registry) {
  add_problem<DynamicStab>(registry, dynamic_stab_workloads());
  add_dynamic_structure<DynamicScan>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  add_dynamic_structure<DynamicSegmentTree>(
      registry,
      {"segment-tree", Kind::kTextbook, "segment tree on a skeleton of all ends", "n log n", "n log n", "log n + k"});
  add_dynamic_structure<DynamicIntervalTree>(
      registry,
      {"interval-tree", Kind::kTextbook, "interval tree on a skeleton of all ends", "n", "n log n", "log n + k"});
  add_dynamic_structure<RedBlackIntervalTree>(
      registry, {"red-black-tree", Kind::kTextbook, "online; lower ends, with the highest upper end below each", "n",
                 "n log n", "(1 + k) log n"});
  add_dynamic_structure<IntervalBTree, StabCounter>(
      registry,
      {"interval-btree", Kind::kTuned, "online; the same with 32 children and SIMD", "n", "n log n", "(1 + k) log n"});
}

template <class P, class Sweep, class Divide>
void add_pair_methods(Registry& registry, const std::string& reduction) {
  add_pair_method<P, PairScan>(registry, {"scan", Kind::kBaseline, "vectorised test of all pairs", "n", "n^2", ""});
  add_pair_method<P, Sweep>(registry,
                            {"sweep", Kind::kTextbook, "sweep on a B+-tree" + reduction, "n", "n log n + k", ""});
  add_pair_method<P, Divide>(registry,
                             {"divide", Kind::kTextbook, "divide and conquer" + reduction, "n", "n log n + k", ""});
  add_pair_method<P, StripJoin>(
      registry,
      {"strip-join", Kind::kTuned, "parallel strips, each scanned with SIMD or swept", "n", "(n + k) log n", ""});
}

void add_union_area(Registry& registry) {
  add_problem<UnionArea>(registry, rectangle_workloads());
  add_area_method<AreaScan>(registry, {"scan", Kind::kBaseline, "all rectangles for each slab", "n", "n^2", ""});
  add_area_method<AreaSweep>(
      registry, {"sweep", Kind::kTextbook, "sweep on a segment tree of covered lengths", "n", "n log n", ""});
  add_area_method<StripArea>(registry, {"strip-area", Kind::kTuned, "parallel strips, each swept", "n", "n log n", ""});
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
