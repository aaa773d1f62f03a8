#include "harness/problems/families.hpp"

namespace geobound {

void add_windowing_claims(Registry& registry) {
  // These structures are several trees in one, and take the longest to build.
  const Sizes sizes{.quick = {4, 15}, .full = {4, 19}};
  registry.add(Claim{
      .id = "priority-search-tree",
      .problem = "three-sided",
      .structure = "priority-search-tree",
      .bounds = {{"space", Metric::kBytes, kLinear, {"uniform"}},
                 {"build", Metric::kBuildOperations, kNLogN, {"uniform"}},
                 {"query", Metric::kReportOperations, kLogN, {"uniform", "narrow", "diagonal"}, "uniform"}},
  });
  const std::string with_heaps = "interval-priority-tree";
  registry.add(Claim{
      .id = "window-ortho",
      .problem = "window-ortho",
      .structure = "interval-range-tree",
      // A node's range trees gain a whole level when chance takes its size past a power of two.
      .bounds = {{.name = "space",
                  .metric = Metric::kBytes,
                  .growth = kNLogN,
                  .workloads = {"short", "long"},
                  .least_instances = 16},
                 {"build", Metric::kBuildOperations, kNLogN, {"short", "long"}},
                 {"query", Metric::kReportOperations, kLog2N, {"short", "long"}, "long"},
                 {"crossing-bytes", Metric::kShape, kLinear, {"short", "long"}, "", with_heaps},
                 {"build-priority", Metric::kBuildOperations, kNLogN, {"short", "long"}, "", with_heaps},
                 {"query-priority", Metric::kReportOperations, kLog2N, {"short", "long"}, "long", with_heaps}},
      .sizes = sizes,
  });
  registry.add(Claim{
      .id = "window",
      .problem = "window",
      .structure = "segment-tree",
      .bounds = {{"space", Metric::kBytes, kNLogN, {"short", "stacked"}},
                 {"build", Metric::kBuildOperations, kNLogN, {"short", "stacked"}},
                 {"build-sorted", Metric::kBuildOperations, kNLog2N, {"short", "stacked"}, "", "segment-tree-sorted"},
                 {"query", Metric::kReportOperations, kLog2N, {"short", "stacked", "diagonals"}, "stacked"}},
      .sizes = sizes,
  });
  registry.add(Claim{
      .id = "bounding-boxes",
      .problem = "window",
      .structure = "bounding-boxes",
      .bounds = {{"query", Metric::kReportOperations, kLog2N, {"diagonals"}, "short"}},
      .sizes = sizes,
      .control = true,
  });
}

}  // namespace geobound
