/// Registers the problem `hull` and the methods that solve it.
#include "geobound/harness/families/hull/problems.hpp"

#include "geobound/algorithms/hull/hull_scan.hpp"
#include "geobound/algorithms/hull/parallel_hull.hpp"
#include "geobound/algorithms/hull/plain_incremental_hull.hpp"
#include "geobound/algorithms/hull/tuned/incremental_hull.hpp"
#include "geobound/algorithms/hull/tuned/sector_hull.hpp"
#include "geobound/generators/clouds.hpp"
#include "geobound/harness/families/hull/family.hpp"

namespace geobound {

void add_hull_problem(Registry& registry) {
  const std::string expected = "n log n, expected";
  add_problem<ConvexHull>(registry, hull_workloads());
  add_hull_method<HullScan>(registry, {.name = "scan",
                                       .kind = Kind::kBaseline,
                                       .summary = "each point against every facet",
                                       .space = "n",
                                       .build = "n^2",
                                       .query = ""});
  add_hull_method<PlainIncrementalHull>(registry, {.name = "plain-incremental",
                                                   .kind = Kind::kTextbook,
                                                   .summary = "random order, conflict graph, merged facets",
                                                   .space = expected,
                                                   .build = expected,
                                                   .query = ""});
  add_hull_method<ParallelHull>(registry, {.name = "parallel-incremental",
                                           .kind = Kind::kTextbook,
                                           .summary = "the same, edge by edge in rounds",
                                           .space = expected,
                                           .build = expected,
                                           .query = ""});
  add_hull_method<PlainUnshuffledHull>(registry, {.name = "plain-unshuffled",
                                                  .kind = Kind::kTextbook,
                                                  .summary = "plain-incremental, in the order of the input",
                                                  .space = "n^2",
                                                  .build = "n^3",
                                                  .query = ""});
  add_hull_method<UnshuffledHull>(registry, {.name = "unshuffled",
                                             .kind = Kind::kTextbook,
                                             .summary = "incremental, in the order of the input",
                                             .space = "n^2",
                                             .build = "n^3",
                                             .query = ""});
  // The first tuned entry of a problem is its default.
  add_hull_method<SectorHull>(registry, {.name = "sector-hull",
                                         .kind = Kind::kTuned,
                                         .summary = "culls, then inserts along a curve in parallel",
                                         .space = expected,
                                         .build = expected,
                                         .query = ""});
  add_hull_method<IncrementalHull>(registry, {.name = "incremental",
                                              .kind = Kind::kTuned,
                                              .summary = "plain-incremental with Z-order and SIMD",
                                              .space = expected,
                                              .build = expected,
                                              .query = ""});
}

}  // namespace geobound
