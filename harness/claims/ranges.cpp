#include "harness/problems/families.hpp"

namespace geobound {

void add_range_claims(Registry& registry) {
  registry.add(Claim{
      .id = "kd-tree",
      .problem = "range",
      .structure = "kd-tree",
      .bounds = {{"space", Metric::kBytes, kLinear, {"squares"}},
                 {"query", Metric::kReportOperations, kSqrtN, {"squares", "thin"}, "squares"}},
  });
  registry.add(Claim{
      .id = "range-tree",
      .problem = "range",
      .structure = "range-tree",
      .bounds = {{"space", Metric::kBytes, kNLogN, {"squares"}},
                 {"build", Metric::kBuildOperations, kNLogN, {"squares"}},
                 {"query", Metric::kReportOperations, kLog2N, {"squares", "flat"}, "squares"}},
  });
  registry.add(Claim{
      .id = "layered-range-tree",
      .problem = "range",
      .structure = "layered-range-tree",
      .bounds = {{"query", Metric::kReportOperations, kLogN, {"squares", "flat", "diagonal"}, "squares"}},
  });
  registry.add(Claim{
      .id = "range-tree-log",
      .problem = "range",
      .structure = "range-tree",
      .bounds = {{"query", Metric::kReportOperations, kLogN, {"flat"}, "squares"}},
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
                 {"range", Metric::kReportOperations, kLogN, {"squares"}, "squares"}},
  });
  const std::string layered = "layered-range-tree";
  registry.add(Claim{
      .id = "range-tree-3d",
      .problem = "range3d",
      .structure = "range-tree",
      .bounds = {{"space", Metric::kBytes, kNLog2N, {"flat"}},
                 {"query", Metric::kReportOperations, kLog3N, {"squares", "flat"}, "squares"},
                 {"space-cascaded", Metric::kBytes, kNLog2N, {"flat"}, "", layered},
                 {"query-cascaded", Metric::kReportOperations, kLog2N, {"squares", "flat"}, "squares", layered}},
      .sizes = {.quick = {4, 15}, .full = {4, 19}},
  });
}

}  // namespace geobound
