#include "harness/problems/ranges.hpp"

#include "algorithms/ranges/kd_tree.hpp"
#include "algorithms/ranges/point_scan.hpp"
#include "algorithms/ranges/range_tree.hpp"
#include "algorithms/ranges/slab_tree.hpp"
#include "generators/ranges.hpp"
#include "harness/problems/families.hpp"

namespace geobound {

void add_range_problems(Registry& registry) {
  add_problem<Range>(registry, range_workloads<2>());
  add_structure<Range, PointScan<2>>(registry, {"scan", Kind::kBaseline, "vectorised scan", "n", "n", "n"});
  add_structure<Range, KdTree<2>>(registry, {"kd-tree", Kind::kTextbook, "kd-tree", "n", "n log n", "sqrt n + k"});
  add_structure<Range, RangeTree<2>>(
      registry, {"range-tree", Kind::kTextbook, "range tree", "n log n", "n log n", "log^2 n + k"});
  add_structure<Range, LayeredRangeTree<2>>(registry, {"layered-range-tree", Kind::kTextbook,
                                                       "with fractional cascading", "n log n", "n log n", "log n + k"});
  add_structure<Range, SlabTree>(
      registry, {"slab-tree", Kind::kTuned, "64-way layered range tree with SIMD", "n log n", "n log n", "log n + k"});
}

}  // namespace geobound
