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
}

}  // namespace geobound
