#include "geobound/harness/families/hull/family.hpp"

namespace geobound {

void add_hull_claims(Registry& registry) {
  registry.add(Claim{
      .id = "hull-size",
      .problem = "hull",
      .structure = "incremental",
      .bounds = {{.name = "linear",
                  .metric = Metric::kShape,
                  .growth = kLinear,
                  .workloads = {"sphere", "ball", "cube-surface", "moment-curve"},
                  .unit = "facets",
                  .shape = "facets"}},
      .limits = {{.name = "edges", .text = "3v - 6", .at_most = [](double v) { return 3 * v - 6; }, .of = "vertices"},
                 {.name = "facets", .text = "2v - 4", .at_most = [](double v) { return 2 * v - 4; }, .of = "vertices"}},
      .sizes = {.quick = {4, 13}, .full = {4, 17}},
      .seeds = {.quick = 2, .full = 4},
  });

  const std::vector<std::string> inputs{"sphere", "bad-order"};
  const std::string parallel = "parallel-incremental";
  const Limit created{
      .name = "created", .text = "6n - 20", .at_most = [](double n) { return 6 * n - 20; }, .in_expectation = true};
  registry.add(Claim{
      .id = "hull-incremental",
      .problem = "hull",
      .structure = "incremental",
      .bounds = {{.name = "time",
                  .metric = Metric::kSolveOperations,
                  .growth = kAsDeclared,
                  .workloads = {"sphere", "ball", "bad-order"}},
                 {.name = "time-parallel",
                  .metric = Metric::kSolveOperations,
                  .growth = kAsDeclared,
                  .workloads = inputs,
                  .structure = parallel},
                 {.name = "depth",
                  .metric = Metric::kShape,
                  .growth = kLogN,
                  .workloads = inputs,
                  .structure = parallel,
                  .unit = "longest chain of dependent facets"},
                 {.name = "naive",
                  .metric = Metric::kSolveOperations,
                  .growth = kAsDeclared,
                  .workloads = {"sphere"},
                  .structure = "scan",
                  .must_be_attained = true,
                  .sizes = Sizes{.quick = {4, 12}, .full = {4, 14}},
                  .seeds = Seeds{.quick = 4, .full = 8}}},
      .limits = {created},
      .sizes = {.quick = {4, 12}, .full = {4, 15}},
      .seeds = {.quick = 100, .full = 300},
  });
  registry.add(Claim{
      .id = "hull-unshuffled",
      .problem = "hull",
      .structure = "unshuffled",
      .bounds = {{.name = "linear",
                  .metric = Metric::kShape,
                  .growth = kLinear,
                  .workloads = {"bad-order"},
                  .unit = "facets created",
                  .shape = "created"}},
      .limits = {created},
      .sizes = {.quick = {2, 10}, .full = {3, 11}},
      .control = true,
      .seeds = {.quick = 2, .full = 2},  // It ignores them.
  });
}

}  // namespace geobound
