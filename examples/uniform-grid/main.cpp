/// All of geobound, with one more structure and two claims about it. docs/tutorial.md walks through this file.
#include <geobound/harness/cli/command_line.hpp>
#include <geobound/harness/families/ranges/problems.hpp>

#include "uniform_grid.hpp"

using namespace geobound;

int main(int argc, char** argv) {
  Registry registry = standard_registry();
  add_structure<Range, UniformGrid>(registry, {.name = "grid",
                                               .kind = Kind::kTextbook,
                                               .summary = "a uniform grid of n cells",
                                               .space = "n",
                                               .build = "n",
                                               .query = "sqrt n + k, on uniform points"});
  registry.add(Claim{
      .id = "grid",
      .problem = "range",
      .structure = "grid",
      .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"squares"}},
                 {.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"squares", "thin"},
                  .k_workload = "squares"}},
  });
  // A control is false on purpose. On this workload almost all points fall into one cell.
  registry.add(Claim{
      .id = "grid-anywhere",
      .problem = "range",
      .structure = "grid",
      .bounds = {{.name = "query", .metric = Metric::kReportOperations, .growth = kSqrtN, .workloads = {"geometric"}}},
      .control = true,
  });
  return run_command_line(argc, argv, registry);
}
