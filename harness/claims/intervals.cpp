#include <cmath>

#include "harness/problems/families.hpp"

namespace geobound {

void add_interval_claims(Registry& registry) {
  registry.add(Claim{
      .id = "interval-tree",
      .problem = "stab",
      .structure = "interval-tree",
      .bounds = {{"space", Metric::kBytes, kLinear, {"short", "long"}},
                 {"build", Metric::kBuildOperations, kNLogN, {"short", "long"}},
                 {"query", Metric::kReportOperations, kLogN, {"short", "nested"}, "short"},
                 {"count", Metric::kCountOperations, kLog2N, {"short", "long"}}},
      .limits = {{"depth", "log2(2n) + 1", [](double n) { return std::log2(2 * n) + 1; }}},
  });
  registry.add(Claim{
      .id = "segment-tree",
      .problem = "stab",
      .structure = "segment-tree",
      .bounds = {{"space", Metric::kBytes, kNLogN, {"short", "long"}},
                 {"build", Metric::kBuildOperations, kNLogN, {"short", "long"}},
                 {"query", Metric::kReportOperations, kLogN, {"short", "nested"}, "short"},
                 {"count", Metric::kCountOperations, kLogN, {"short", "long"}}},
      .limits = {{"nodes-per-level", "2", [](double /*n*/) { return 2.0; }},
                 {"leaves", "4n + 1", [](double n) { return 4 * n + 1; }}},
  });
  registry.add(Claim{
      .id = "leaf-lists",
      .problem = "stab",
      .structure = "leaf-lists",
      .bounds = {{.name = "space",
                  .metric = Metric::kBytes,
                  .growth = kQuadratic,
                  .workloads = {"nested"},
                  .must_be_attained = true}},
      .sizes = {.quick = {4, 12}, .full = {4, 13}},
  });
  registry.add(Claim{
      .id = "segment-tree-linear",
      .problem = "stab",
      .structure = "segment-tree",
      .bounds = {{"space", Metric::kBytes, kLinear, {"short", "long"}}},
      .control = true,
  });
}

}  // namespace geobound
