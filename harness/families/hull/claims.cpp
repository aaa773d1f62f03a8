/// The claims about convex hulls in space: their size, and the cost of the randomised incremental construction.
#include "geobound/harness/families/hull/family.hpp"
#include "geobound/harness/model/default_claim.hpp"

namespace geobound {

void add_hull_claims(Registry& registry) {
  // By Euler's formula, a convex polytope with v vertices has at most 3v - 6 edges and 2v - 4 facets.
  registry.add(Claim{
      .id = "hull-size",
      .problem = "hull",
      .structure = "plain-incremental",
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
      .formerly_on = "incremental",
  });

  const std::vector<std::string> inputs{"sphere", "bad-order"};
  const std::string parallel = "parallel-incremental";
  const Limit created{
      .name = "created", .text = "6n - 20", .at_most = [](double n) { return 6 * n - 20; }, .in_expectation = true};
  // In random order, at most 6n - 20 facets are created and the time is O(n log n), both expected. Without the
  // conflict graph (`scan`), the time is quadratic.
  registry.add(Claim{
      .id = "hull-incremental",
      .problem = "hull",
      .structure = "plain-incremental",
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
      .formerly_on = "incremental",
  });
  // A control, which is false on purpose: "any order of insertion creates O(n) facets". On `bad-order`, the plain and
  // the tuned method both create about n^2 / 2.
  registry.add(Claim{
      .id = "hull-unshuffled",
      .problem = "hull",
      .structure = "unshuffled",
      .bounds = {{.name = "linear",
                  .metric = Metric::kShape,
                  .growth = kLinear,
                  .workloads = {"bad-order"},
                  .unit = "facets created",
                  .shape = "created"},
                 {.name = "linear-plain",
                  .metric = Metric::kShape,
                  .growth = kLinear,
                  .workloads = {"bad-order"},
                  .structure = "plain-unshuffled",
                  .unit = "facets created",
                  .shape = "created",
                  // The claim's sizes, without repetitions: every run of one size gives the same counts, and a run at
                  // n = 2^10 takes seconds.
                  .sizes = Sizes{.quick = {2, 10}, .full = {3, 11}, .less_averaging = 10},
                  .seeds = Seeds{.quick = 1, .full = 1}}},
      .limits = {created},
      .sizes = {.quick = {2, 10}, .full = {3, 11}},
      .control = true,
      .seeds = {.quick = 2, .full = 2},  // Both methods ignore the seed.
  });

  // The cost takes a small step at n = 2^14. In a sweep that ends there, the step would look like a further log factor.
  add_default_claim(registry, {.problem = "hull",
                               .quick_workloads = {"ball", "bad-order"},
                               .per_output = std::nullopt,
                               .sizes = {.quick = {4, 16}, .full = {4, 18}, .less_averaging = 1}});
}

}  // namespace geobound
