/// The claims on priority search trees and on the structures for windowing.
#include "geobound/harness/families/windowing/family.hpp"
#include "geobound/harness/model/default_claim.hpp"

namespace geobound {
namespace {

/// The false claim that the default takes log n + k on this workload too.
void add_hybrid_tree_control(Registry& registry, const std::string& problem, const std::string& workload) {
  registry.add(Claim{
      .id = "default-" + problem + "-" + workload,
      .problem = problem,
      .structure = "hybrid-tree",
      .bounds = {{.name = "query", .metric = Metric::kReportOperations, .growth = kLogN, .workloads = {workload}}},
      .sizes = {.quick = {4, 16}, .full = {4, 18}, .less_averaging = 1},
      .control = true,
  });
}

void add_hybrid_tree_claims(Registry& registry) {
  add_default_claim(
      registry,
      {.problem = "window-ortho",
       .quick_workloads = {"short", "rows"},
       .k_workload = "long",
       .further = {reporting_bound("query-square", kLogN,
                                   workloads_except(registry.problem("window-ortho"), {"strips", "rows", "sliver"}),
                                   "square windows, on evenly spread wires", {"short", "long"})}});
  add_hybrid_tree_control(registry, "window-ortho", "rows");
  add_default_claim(
      registry,
      {.problem = "window",
       .quick_workloads = {"short", "crossing"},
       .k_workload = "diagonals",
       .further = {reporting_bound("query-ordered", kLogN, workloads_except(registry.problem("window"), {"crossing"}),
                                   "small windows, and long segments that lie side by side", {"short", "diagonals"}),
                   reporting_bound("query-crossing", kAboutSqrtN, {"crossing"}, "long segments that cross at random")},
       .condition = "long segments in general position beyond rounding"});
  add_hybrid_tree_control(registry, "window", "crossing");
}

}  // namespace

void add_windowing_claims(Registry& registry) {
  add_default_claim(
      registry,
      {.problem = "three-sided", .quick_workloads = {"uniform", "diagonal"}, .k_workload = "uniform", .count = kLogN});
  // The windowing structures are several trees in one and slow to build, so their sweeps stop one doubling early.
  const Sizes sizes{.quick = {4, 15}, .full = {4, 19}};
  registry.add(Claim{
      .id = "priority-search-tree",
      .problem = "three-sided",
      .structure = "priority-search-tree",
      .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"uniform"}},
                 {.name = "build", .metric = Metric::kBuildOperations, .growth = kAsDeclared, .workloads = {"uniform"}},
                 {.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"uniform", "narrow", "diagonal"},
                  .k_workload = "uniform"}},
  });
  const std::string with_heaps = "interval-priority-tree";
  registry.add(Claim{
      .id = "window-ortho",
      .problem = "window-ortho",
      .structure = "interval-range-tree",
      // The range trees at a node gain a whole level when the node's size happens to pass a power of two. So the space
      // varies between inputs even at large n, and is averaged over 16 of them.
      .bounds =
          {{.name = "space",
            .metric = Metric::kBytes,
            .growth = kAsDeclared,
            .workloads = {"short", "long"},
            .least_instances = 16},
           {.name = "build", .metric = Metric::kBuildOperations, .growth = kAsDeclared, .workloads = {"short", "long"}},
           {.name = "query",
            .metric = Metric::kReportOperations,
            .growth = kAsDeclared,
            .workloads = {"short", "long"},
            .k_workload = "long"},
           {.name = "crossing-bytes",
            .metric = Metric::kShape,
            .growth = kLinear,
            .workloads = {"short", "long"},
            .structure = with_heaps},
           {.name = "build-priority",
            .metric = Metric::kBuildOperations,
            .growth = kAsDeclared,
            .workloads = {"short", "long"},
            .structure = with_heaps},
           {.name = "query-priority",
            .metric = Metric::kReportOperations,
            .growth = kAsDeclared,
            .workloads = {"short", "long"},
            .k_workload = "long",
            .structure = with_heaps}},
      .sizes = sizes,
  });
  registry.add(Claim{
      .id = "window",
      .problem = "window",
      .structure = "segment-tree",
      .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"short", "stacked"}},
                 {.name = "build",
                  .metric = Metric::kBuildOperations,
                  .growth = kAsDeclared,
                  .workloads = {"short", "stacked"}},
                 {.name = "build-sorted",
                  .metric = Metric::kBuildOperations,
                  .growth = kAsDeclared,
                  .workloads = {"short", "stacked"},
                  .structure = "segment-tree-sorted"},
                 {.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"short", "stacked", "diagonals"},
                  .k_workload = "stacked"}},
      .sizes = sizes,
  });
  registry.add(Claim{
      .id = "bounding-boxes",
      .problem = "window",
      .structure = "bounding-boxes",
      .bounds = {{.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kLog2N,
                  .workloads = {"diagonals"},
                  .k_workload = "short"}},
      .sizes = sizes,
      .control = true,
  });
  add_hybrid_tree_claims(registry);
}

}  // namespace geobound
