/// The claims on interval trees, segment trees and leaf lists, and on the defaults of all problems on a line.
#include <cmath>

#include "geobound/harness/families/intervals/family.hpp"
#include "geobound/harness/model/default_claim.hpp"

namespace geobound {
namespace {

void add_window_list_claims(Registry& registry) {
  const Bound even_query{.name = "query-even",
                         .metric = Metric::kReportOperations,
                         .growth = kConstant,
                         .workloads = {"short", "long", "sorted", "duplicated"},
                         .quick_workloads = {"short"},
                         .per_output = kConstant,
                         .condition = "smoothly spread ends"};
  const Bound even_count{.name = "count-even",
                         .metric = Metric::kCountOperations,
                         .growth = kConstant,
                         .workloads = {"short", "sorted"},
                         .quick_workloads = {"short"},
                         .condition = "evenly spread ends"};
  for (const std::string problem : {"stab", "overlap"}) {
    add_default_claim(registry, {.problem = problem,
                                 .quick_workloads = {"short", "outliers"},
                                 .k_workload = "short",
                                 .count = kLogN,
                                 .further = {even_query, even_count}});
  }
  registry.add(Claim{
      .id = "window-list-constant",
      .problem = "stab",
      .structure = "window-list",
      .bounds = {{.name = "count", .metric = Metric::kCountOperations, .growth = kConstant, .workloads = {"outliers"}}},
      // Soon after 2^14, the index begins to tell the crowded ends apart. That saves five steps once, and hides the
      // rise.
      .sizes = {.quick = {4, 14}, .full = {4, 14}},
      .control = true,
  });
}

/// A script has n queries, but its k is the mean output of one. So the claim is on the mean cost of each kind of step,
/// and not on the whole solve as in add_default_claim.
void add_dynamic_default_claim(Registry& registry) {
  const Problem& problem = registry.problem("stab-dynamic");
  const Bound space{.name = "space",
                    .metric = Metric::kBytes,
                    .growth = kAsDeclared,
                    .workloads = workloads_except(problem, {}),
                    .quick_workloads = {"short", "heavy-tail"},
                    .largest_sizes = {{"long", 15}}};
  std::vector<Bound> bounds{space};
  for (const std::string step : {"insert", "delete", "query"}) {
    Bound& cost = bounds.emplace_back(space);
    cost.name = step;
    cost.metric = Metric::kShape;
    cost.growth = kLogN;
    cost.unit = "operations per " + step;
  }
  bounds.back().k_workload = "short";
  bounds.back().per_output = kLogN;
  registry.add(Claim{.id = "default-" + problem.name,
                     .problem = problem.name,
                     .structure = problem.default_structure().info.name,
                     .bounds = bounds,
                     .sizes = {.quick = {4, 14}, .full = {4, 18}, .largest_for_k = 14, .less_averaging = 1}});
}

}  // namespace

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
  add_window_list_claims(registry);
}

void add_line_default_claims(Registry& registry) {
  add_default_claim(
      registry,
      {.problem = "range1d", .quick_workloads = {"squares", "clustered"}, .k_workload = "squares", .count = kLogN});
  add_dynamic_default_claim(registry);
}

}  // namespace geobound
