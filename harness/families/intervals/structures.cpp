/// Registers `stab` and `overlap`, which have the same structures.
#include "geobound/harness/families/intervals/problems.hpp"

#include "geobound/algorithms/intervals/interval_scan.hpp"
#include "geobound/algorithms/intervals/interval_tree.hpp"
#include "geobound/algorithms/intervals/leaf_lists.hpp"
#include "geobound/algorithms/intervals/segment_tree.hpp"
#include "geobound/algorithms/intervals/tuned/window_list.hpp"
#include "geobound/generators/intervals.hpp"
#include "geobound/harness/families/intervals/family.hpp"

namespace geobound {
namespace {

template <class P>
void add_structures(Registry& registry) {
  add_structure<P, IntervalScan>(registry, {.name = "scan",
                                            .kind = Kind::kBaseline,
                                            .summary = "vectorised scan",
                                            .space = "n",
                                            .build = "n",
                                            .query = "n"});
  add_structure<P, LeafLists>(registry, {.name = "leaf-lists",
                                         .kind = Kind::kTextbook,
                                         .summary = "a full list for each elementary interval",
                                         .space = "n^2",
                                         .build = "n^2",
                                         .query = "log n + k"});
  add_structure<P, IntervalTree>(registry, {.name = "interval-tree",
                                            .kind = Kind::kTextbook,
                                            .summary = "centred interval tree",
                                            .space = "n",
                                            .build = "n log n",
                                            .query = "log n + k"});
  add_structure<P, SegmentTree>(registry, {.name = "segment-tree",
                                           .kind = Kind::kTextbook,
                                           .summary = "segment tree",
                                           .space = "n log n",
                                           .build = "n log n",
                                           .query = "log n + k"});
  add_structure<P, WindowList>(registry, {.name = "window-list",
                                          .kind = Kind::kTuned,
                                          .summary = "filtering search with SIMD",
                                          .space = "n",
                                          .build = "n log n",
                                          .query = "log n + k"});
}

}  // namespace

void add_interval_problems(Registry& registry) {
  add_problem<Stab>(registry, stab_workloads());
  add_structures<Stab>(registry);
  add_problem<Overlap>(registry, overlap_workloads());
  add_structures<Overlap>(registry);
}

}  // namespace geobound
