/// Registers `enclosure` and `enclosure3d` with their structures.
#include "geobound/harness/families/sweep/enclosure.hpp"

#include "geobound/algorithms/intervals/dynamic_interval_tree.hpp"
#include "geobound/algorithms/intervals/dynamic_segment_tree.hpp"
#include "geobound/algorithms/sweep/box_scan.hpp"
#include "geobound/algorithms/sweep/enclosure_sweep.hpp"
#include "geobound/algorithms/sweep/multilevel_segment_tree.hpp"
#include "geobound/algorithms/sweep/tuned/corner_tree.hpp"
#include "geobound/generators/boxes.hpp"
#include "geobound/harness/families/sweep/family.hpp"

namespace geobound {
namespace {

template <std::size_t D>
void add_enclosure_problem(Registry& registry) {
  using P = Enclosure<D>;
  const auto logs = [](std::size_t power) { return Growth{0, static_cast<int>(power)}.text("n"); };
  add_problem<P>(registry, enclosure_workloads<D>());
  add_structure<P, BoxScan<D>>(registry, {.name = "scan",
                                          .kind = Kind::kBaseline,
                                          .summary = "vectorised scan",
                                          .space = "n",
                                          .build = "n",
                                          .query = "n"});
  add_structure<P, MultilevelSegmentTree<D>>(registry, {.name = "segment-tree",
                                                        .kind = Kind::kTextbook,
                                                        .summary = "multi-level segment tree",
                                                        .space = "n " + logs(D),
                                                        .build = "n " + logs(D),
                                                        .query = logs(D) + " + k"});
  add_structure<P, MultilevelSegmentTree<D, LastLevel::kIntervalTree>>(
      registry, {.name = "segment-interval-tree",
                 .kind = Kind::kTextbook,
                 .summary = "the same with an interval tree as its last level",
                 .space = "n " + logs(D - 1),
                 .build = "n " + logs(D),
                 .query = logs(D) + " + k"});
  add_structure<P, CornerTree<D>>(
      registry, {.name = "corner-tree",
                 .kind = Kind::kTuned,
                 .summary = "wide SIMD kd-tree over the corners, with 16-bit coordinates in its leaves",
                 .space = "n",
                 .build = "n log n",
                 .query = D == 2 ? "n^(3/4) + k" : "n^(5/6) + k"});
}

}  // namespace

void add_enclosure_problems(Registry& registry) {
  add_enclosure_problem<2>(registry);
  add_structure<Enclosure<2>, EnclosureSweep<DynamicSegmentTree>>(
      registry, {.name = "sweep-segment-tree",
                 .kind = Kind::kTextbook,
                 .summary = "sweep over a batch of n points, on a segment tree",
                 .space = "n log n",
                 .build = "n log n",
                 .query = "log n + k"});
  add_structure<Enclosure<2>, EnclosureSweep<DynamicIntervalTree>>(registry, {.name = "sweep-interval-tree",
                                                                              .kind = Kind::kTextbook,
                                                                              .summary = "the same on an interval tree",
                                                                              .space = "n",
                                                                              .build = "n log n",
                                                                              .query = "log n + k"});
  add_enclosure_problem<3>(registry);
}

}  // namespace geobound
