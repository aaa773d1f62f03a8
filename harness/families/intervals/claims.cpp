/// The claims on interval trees, segment trees and leaf lists.
#include <cmath>

#include "geobound/harness/families/intervals/family.hpp"

namespace geobound {

void add_interval_claims(Registry& registry) {
  registry.add(Claim{
      .id = "interval-tree",
      .problem = "stab",
      .structure = "interval-tree",
      .bounds =
          {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"short", "long"}},
           {.name = "build", .metric = Metric::kBuildOperations, .growth = kAsDeclared, .workloads = {"short", "long"}},
           {.name = "query",
            .metric = Metric::kReportOperations,
            .growth = kAsDeclared,
            .workloads = {"short", "nested"},
            .k_workload = "short"},
           {.name = "count", .metric = Metric::kCountOperations, .growth = kLog2N, .workloads = {"short", "long"}}},
      .limits = {{.name = "depth", .text = "log2(2n) + 1", .at_most = [](double n) { return std::log2(2 * n) + 1; }}},
  });
  registry.add(Claim{
      .id = "segment-tree",
      .problem = "stab",
      .structure = "segment-tree",
      .bounds =
          {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"short", "long"}},
           {.name = "build", .metric = Metric::kBuildOperations, .growth = kAsDeclared, .workloads = {"short", "long"}},
           {.name = "query",
            .metric = Metric::kReportOperations,
            .growth = kAsDeclared,
            .workloads = {"short", "nested"},
            .k_workload = "short"},
           {.name = "count",
            .metric = Metric::kCountOperations,
            .growth = kAsDeclared,
            .workloads = {"short", "long"}}},
      .limits = {{.name = "nodes-per-level", .text = "2", .at_most = [](double /*n*/) { return 2.0; }},
                 {.name = "leaves", .text = "4n + 1", .at_most = [](double n) { return 4 * n + 1; }}},
  });
  registry.add(Claim{
      .id = "leaf-lists",
      .problem = "stab",
      .structure = "leaf-lists",
      .bounds = {{.name = "space",
                  .metric = Metric::kBytes,
                  .growth = kAsDeclared,
                  .workloads = {"nested"},
                  .must_be_attained = true}},
      .sizes = {.quick = {4, 12}, .full = {4, 13}},
  });
  registry.add(Claim{
      .id = "segment-tree-linear",
      .problem = "stab",
      .structure = "segment-tree",
      .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kLinear, .workloads = {"short", "long"}}},
      .control = true,
  });
}

}  // namespace geobound
