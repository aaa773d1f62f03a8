#include "harness/problems/enclosure.hpp"

#include "algorithms/intervals/dynamic_interval_tree.hpp"
#include "algorithms/intervals/dynamic_segment_tree.hpp"
#include "algorithms/sweep/box_scan.hpp"
#include "algorithms/sweep/corner_tree.hpp"
#include "algorithms/sweep/enclosure_sweep.hpp"
#include "algorithms/sweep/multilevel_segment_tree.hpp"
#include "generators/boxes.hpp"
#include "harness/problems/families.hpp"

namespace geobound {
namespace {

template <std::size_t D>
void add_enclosure_problem(Registry& registry) {
  using P = Enclosure<D>;
  const auto logs = [](std::size_t power) { return Growth{0, static_cast<int>(power)}.text("n"); };
  add_problem<P>(registry, enclosure_workloads<D>());
  add_structure<P, BoxScan<D>>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  add_structure<P, MultilevelSegmentTree<D>>(registry, {"segment-tree", Kind::kTextbook, "multi-level segment tree",
                                                        "n " + logs(D), "n " + logs(D), logs(D) + " + k"});
  add_structure<P, MultilevelSegmentTree<D, LastLevel::kIntervalTree>>(
      registry, {"segment-interval-tree", Kind::kTextbook, "the same with an interval tree as its last level",
                 "n " + logs(D - 1), "n " + logs(D), logs(D) + " + k"});
  add_structure<P, CornerTree<D>>(
      registry,
      {"corner-tree", Kind::kTuned, "SIMD kd-tree over ranked corners, split where boxes overlap least; at worst n",
       "n", "n log n", "log n + k, typically"});
}

}  // namespace

void add_enclosure_problems(Registry& registry) {
  add_enclosure_problem<2>(registry);
  add_structure<Enclosure<2>, EnclosureSweep<DynamicSegmentTree>>(
      registry, {"sweep-segment-tree", Kind::kTextbook, "sweep over a batch of n points, on a segment tree", "n log n",
                 "n log n", "log n + k"});
  add_structure<Enclosure<2>, EnclosureSweep<DynamicIntervalTree>>(
      registry, {"sweep-interval-tree", Kind::kTextbook, "the same on an interval tree", "n", "n log n", "log n + k"});
  add_enclosure_problem<3>(registry);
}

}  // namespace geobound
