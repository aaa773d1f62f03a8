/// The claims on kd-trees, range trees, B+-trees and the defaults.
#include "geobound/harness/families/ranges/family.hpp"
#include "geobound/harness/model/default_claim.hpp"

namespace geobound {
namespace {

void add_claims_on_defaults(Registry& registry) {
  add_default_claim(
      registry,
      {.problem = "range", .quick_workloads = {"squares", "diagonal"}, .k_workload = "squares", .count = kLogN});
  add_default_claim(registry, {.problem = "range3d",
                               .quick_workloads = {"squares", "slots"},
                               .k_workload = "squares",
                               .count = Growth{2.0 / 3, 0},
                               .further = {reporting_bound("query-thin", kLogN, {"thin", "tall", "flat"},
                                                           "boxes whose range on some axis holds O(k) points")}});
  registry.add(Claim{
      .id = "default-range3d-log",
      .problem = "range3d",
      .structure = "slice-tree",
      .bounds = {reporting_bound("query", kLogN, {"slots"})},
      .sizes = {.quick = {4, 16}, .full = {4, 18}, .less_averaging = 1},
      .control = true,
  });
}

}  // namespace

void add_range_claims(Registry& registry) {
  registry.add(Claim{
      .id = "kd-tree",
      .problem = "range",
      .structure = "kd-tree",
      .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"squares"}},
                 {.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"squares", "thin"},
                  .k_workload = "squares"}},
  });
  registry.add(Claim{
      .id = "range-tree",
      .problem = "range",
      .structure = "range-tree",
      .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"squares"}},
                 {.name = "build", .metric = Metric::kBuildOperations, .growth = kAsDeclared, .workloads = {"squares"}},
                 {.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"squares", "flat"},
                  .k_workload = "squares"}},
  });
  registry.add(Claim{
      .id = "layered-range-tree",
      .problem = "range",
      .structure = "layered-range-tree",
      .bounds = {{.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"squares", "flat", "diagonal"},
                  .k_workload = "squares"}},
  });
  registry.add(Claim{
      .id = "range-tree-log",
      .problem = "range",
      .structure = "range-tree",
      .bounds = {{.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kLogN,
                  .workloads = {"flat"},
                  .k_workload = "squares"}},
      .control = true,
  });
  registry.add(Claim{
      .id = "bplus-tree",
      .problem = "range1d",
      .structure = "bplus-tree",
      .bounds = {{.name = "insert",
                  .metric = Metric::kShape,
                  .growth = kLogN,
                  .workloads = {"squares", "sorted"},
                  .unit = "operations per insert"},
                 {.name = "delete",
                  .metric = Metric::kShape,
                  .growth = kLogN,
                  .workloads = {"squares", "sorted"},
                  .unit = "operations per delete"},
                 {.name = "range",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"squares"},
                  .k_workload = "squares"}},
  });
  const std::string layered = "layered-range-tree";
  registry.add(Claim{
      .id = "range-tree-3d",
      .problem = "range3d",
      .structure = "range-tree",
      .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"flat"}},
                 {.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"squares", "flat"},
                  .k_workload = "squares"},
                 {.name = "space-cascaded",
                  .metric = Metric::kBytes,
                  .growth = kAsDeclared,
                  .workloads = {"flat"},
                  .structure = layered},
                 {.name = "query-cascaded",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"squares", "flat"},
                  .k_workload = "squares",
                  .structure = layered}},
      .sizes = {.quick = {4, 15}, .full = {4, 19}},
  });
  add_claims_on_defaults(registry);
}

}  // namespace geobound
