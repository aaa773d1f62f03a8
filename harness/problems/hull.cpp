#include "harness/problems/hull.hpp"

#include "algorithms/hull/hull_scan.hpp"
#include "algorithms/hull/parallel_hull.hpp"
#include "algorithms/hull/sector_hull.hpp"
#include "generators/clouds.hpp"
#include "harness/problems/families.hpp"

namespace geobound {

void add_hull_problem(Registry& registry) {
  const std::string expected = "n log n, expected";
  add_problem<ConvexHull>(registry, hull_workloads());
  add_hull_method<HullScan>(registry, {"scan", Kind::kBaseline, "each point against every facet", "n", "n^2", ""});
  add_hull_method<IncrementalHull>(registry, {"incremental", Kind::kTextbook,
                                              "random order, conflict graph, merged facets", expected, expected, ""});
  add_hull_method<ParallelHull>(
      registry, {"parallel-incremental", Kind::kTextbook, "the same, edge by edge in rounds", expected, expected, ""});
  add_hull_method<UnshuffledHull>(
      registry, {"unshuffled", Kind::kTextbook, "incremental, in the order of the input", "n^2", "n^3", ""});
  add_hull_method<SectorHull>(
      registry, {"sector-hull", Kind::kTuned, "culls, then inserts along a curve in parallel", expected, expected, ""});
}

}  // namespace geobound
