/// The claims on slabs, trapezoidal maps and the default. H(n) is the harmonic number 1 + 1/2 + ... + 1/n.
#include <cmath>

#include "geobound/algorithms/location/trapezoid_map.hpp"
#include "geobound/harness/families/location/family.hpp"
#include "geobound/harness/model/default_claim.hpp"

namespace geobound {
namespace {

/// The two tail bounds on the length of a search path: for one fixed query point, and for the longest path of the map.
std::vector<Tail> path_tails(const std::vector<std::string>& workloads) {
  const auto unit = [](double n) { return 3 * std::log(n + 1); };
  return {{.name = "fixed-path",
           .text = "P[> 3λ ln(n+1)] <= (n+1)^-(λ ln 1.25 - 1)",
           .workloads = workloads,
           .unit = unit,
           .probability = [](double n, double lambda) { return std::pow(n + 1, 1 - lambda * std::log(1.25)); }},
          {.name = "longest-path",
           .text = "P[> 3λ ln(n+1)] <= 2 (n+1)^-(λ ln 1.25 - 3)",
           .workloads = workloads,
           .unit = unit,
           .probability = [](double n, double lambda) { return 2 * std::pow(n + 1, 3 - lambda * std::log(1.25)); }}};
}

/// 12 H(n), the bound on the expected search path of a fixed point. Inserting segment i changes the point's trapezoid
/// with probability at most 4/i, and each change adds at most three nodes to the path.
double expected_path(double n) {
  double sum = 0;
  for (auto i = static_cast<std::size_t>(n); i > 0; --i) sum += 12 / static_cast<double>(i);
  return sum;
}

/// 14n + 4 H(n) + 1, the bound on the expected size of the search structure. Inserting segment i creates on average at
/// most 4 (3i + 1) / i = 12 + 4/i trapezoids, and one inner node fewer than trapezoids. That sums to 11n + 4 H(n) inner
/// nodes, and the final map adds at most 3n + 1 leaves.
double expected_nodes(double n) { return 14 * n + expected_path(n) / 3 + 1; }

void add_default_claims(Registry& registry) {
  const std::vector<std::string> cut_up{"fan", "nested", "needles", "scribble"};
  const Bound few_boxes{.name = "query-few-boxes",
                        .metric = Metric::kReportOperations,
                        .growth = kLogN,
                        .workloads = workloads_except(registry.problem("locate"), cut_up),
                        .quick_workloads = {"mesh", "geometric"},
                        .per_output = kConstant,
                        .condition = "regions with plain outlines, whose boxes meet few others"};
  add_default_claim(registry,
                    {.problem = "locate",
                     .quick_workloads = {"mesh", "needles"},
                     .k_workload = "needles",
                     .further = {few_boxes},
                     .condition = "input in general position beyond rounding, in which O(1) regions touch themselves"});
  registry.add(Claim{
      .id = "default-locate-needles",
      .problem = "locate",
      .structure = "hybrid-locator",
      .bounds = {{.name = "query", .metric = Metric::kReportOperations, .growth = kLogN, .workloads = {"needles"}}},
      .sizes = {.quick = {4, 16}, .full = {4, 18}, .less_averaging = 1},
      .control = true,
  });
}

}  // namespace

void add_location_claims(Registry& registry) {
  registry.add(Claim{
      .id = "slabs",
      .problem = "locate",
      .structure = "slabs",
      .bounds = {{.name = "query",
                  .metric = Metric::kReportOperations,
                  .growth = kAsDeclared,
                  .workloads = {"mesh", "staircase"}},
                 {.name = "space",
                  .metric = Metric::kBytes,
                  .growth = kAsDeclared,
                  .workloads = {"staircase"},
                  .must_be_attained = true}},
      .sizes = {.quick = {4, 14}, .full = {4, 16}},
  });

  const std::vector<std::string> inputs{"mesh", "segments", "bad-order"};
  const Sizes sizes{.quick = {4, 12}, .full = {4, 15}};
  const Seeds seeds{.quick = 100, .full = 300};
  registry.add(Claim{
      .id = "trapezoid-map",
      .problem = "locate",
      .structure = "trapezoid-map",
      .bounds = {{.name = "nodes", .metric = Metric::kShape, .growth = kLinear, .workloads = inputs},
                 {.name = "build", .metric = Metric::kBuildOperations, .growth = kAsDeclared, .workloads = inputs},
                 {.name = "query", .metric = Metric::kReportOperations, .growth = kAsDeclared, .workloads = inputs}},
      .limits = {{.name = "vertices", .text = "6n + 4", .at_most = [](double n) { return 6 * n + 4; }},
                 {.name = "trapezoids", .text = "3n + 1", .at_most = [](double n) { return 3 * n + 1; }},
                 {.name = "fixed-path", .text = "12 H(n)", .at_most = expected_path, .in_expectation = true},
                 {.name = "expected-nodes",
                  .text = "14n + 4 H(n) + 1",
                  .at_most = expected_nodes,
                  .in_expectation = true,
                  .shape = "nodes"}},
      .sizes = sizes,
      .seeds = seeds,
  });
  registry.add(Claim{
      .id = "trapezoid-tail",
      .problem = "locate",
      .structure = "trapezoid-map",
      .bounds = {},
      .sizes = sizes,
      .tails = path_tails(inputs),
      .seeds = seeds,
  });
  registry.add(Claim{
      .id = "trapezoid-guaranteed",
      .problem = "locate",
      .structure = "trapezoid-guaranteed",
      .bounds =
          {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"segments"}},
           {.name = "query", .metric = Metric::kReportOperations, .growth = kAsDeclared, .workloads = {"segments"}}},
      .limits =
          {{.name = "nodes", .text = "12n + 1", .at_most = [](double n) { return DagBudget::nodes(n); }},
           {.name = "longest-path", .text = "7.5 ln(n/3 + 2)", .at_most = [](double n) { return DagBudget::path(n); }},
           {.name = "rebuilds", .text = "3", .at_most = [](double /*n*/) { return 3.0; }, .in_expectation = true}},
      .sizes = sizes,
      .seeds = seeds,
  });
  registry.add(Claim{
      .id = "trapezoid-unshuffled",
      .problem = "locate",
      .structure = "trapezoid-unshuffled",
      .bounds = {{.name = "nodes", .metric = Metric::kShape, .growth = kLinear, .workloads = {"bad-order"}},
                 {.name = "query", .metric = Metric::kReportOperations, .growth = kLogN, .workloads = {"bad-order"}}},
      .sizes = {.quick = {4, 12}, .full = {4, 13}},
      .control = true,
      .tails = path_tails({"bad-order"}),
      .seeds = {.quick = 4, .full = 8},  // The map ignores its seed, but a tail needs several trials.
  });
  add_default_claims(registry);
}

}  // namespace geobound
