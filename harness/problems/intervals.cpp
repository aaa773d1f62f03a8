#include "harness/problems/intervals.hpp"

#include "algorithms/intervals/interval_scan.hpp"
#include "algorithms/intervals/interval_tree.hpp"
#include "algorithms/intervals/leaf_lists.hpp"
#include "algorithms/intervals/segment_tree.hpp"
#include "algorithms/intervals/window_list.hpp"
#include "generators/intervals.hpp"
#include "harness/problems/families.hpp"

namespace geobound {
namespace {

template <class P>
void add_structures(Registry& registry) {
  add_structure<P, IntervalScan>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  add_structure<P, LeafLists>(
      registry, {"leaf-lists", Kind::kTextbook, "a full list for each elementary interval", "n^2", "n^2", "log n + k"});
  add_structure<P, IntervalTree>(
      registry, {"interval-tree", Kind::kTextbook, "centred interval tree", "n", "n log n", "log n + k"});
  add_structure<P, SegmentTree>(registry,
                                {"segment-tree", Kind::kTextbook, "segment tree", "n log n", "n log n", "log n + k"});
  add_structure<P, WindowList>(
      registry, {"window-list", Kind::kTuned, "filtering search with SIMD", "n", "n log n", "log n + k"});
}

}  // namespace

void add_interval_problems(Registry& registry) {
  add_problem<Stab>(registry, stab_workloads());
  add_structures<Stab>(registry);
  add_problem<Overlap>(registry, overlap_workloads());
  add_structures<Overlap>(registry);
}

}  // namespace geobound
