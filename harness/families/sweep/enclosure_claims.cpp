/// The claims on the default of `enclosure` and `enclosure3d`.
#include "geobound/harness/families/sweep/family.hpp"
#include "geobound/harness/model/default_claim.hpp"

namespace geobound {
namespace {

void add_corner_tree_claim(Registry& registry, const std::string& problem, double dimensions) {
  const std::vector<std::string> quick{"small", "staircase"};
  const Bound few_answers{
      .name = "query-few",
      .metric = Metric::kReportOperations,
      .growth = {(dimensions - 1) / dimensions, 0},
      .workloads = workloads_except(registry.problem(problem), {}),
      // The cost rises in steps that repeat with each round of turns, which is 12 doublings in space.
      .sizes = Sizes{.quick = {4, 18}, .full = {4, 18}, .less_averaging = 1},
      .quick_workloads = {"staircase"},
      .per_output = kLogN};
  const Bound small_boxes =
      reporting_bound("query-small", kLogN, {"small", "sparse", "lattice", "clustered", "geometric"},
                      "small boxes, evenly spread in the order of each axis");
  add_default_claim(registry, {.problem = problem,
                               .quick_workloads = quick,
                               .k_workload = "small",
                               .count = Growth{(2 * dimensions - 1) / (2 * dimensions), 0},
                               .further = {few_answers, small_boxes}});
}

}  // namespace

void add_enclosure_claims(Registry& registry) {
  add_corner_tree_claim(registry, "enclosure", 2);
  add_corner_tree_claim(registry, "enclosure3d", 3);
  registry.add(Claim{.id = "corner-tree-log",
                     .problem = "enclosure3d",
                     .structure = "corner-tree",
                     .bounds = {reporting_bound("query", kLogN, {"staircase"})},
                     .sizes = {.quick = {4, 16}, .full = {4, 18}, .less_averaging = 1},
                     .control = true});
}

}  // namespace geobound
