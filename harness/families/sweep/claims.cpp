/// The claims on dynamic interval structures, multi-level segment trees, and plane sweeps.
#include "geobound/harness/families/sweep/family.hpp"
#include "geobound/harness/model/default_claim.hpp"

namespace geobound {
namespace {

/// In a sweep over k, each of about n queries has up to 1,024 answers, and all are kept. So n is only 2^14 there.
constexpr Sizes kBatchSizes{.quick = {4, 15}, .full = {4, 19}, .largest_for_k = 14};

void add_dynamic_claim(Registry& registry) {
  const std::vector<std::string> inputs{"short", "nested", "sorted"};
  std::vector<Bound> bounds;
  const auto add_cost = [&](const std::string& step, const std::string& structure, const std::string& k_workload = "") {
    bounds.push_back({.name = step + "-" + structure,
                      .metric = Metric::kShape,
                      .growth = kLogN,
                      .workloads = inputs,
                      .k_workload = k_workload,
                      .structure = structure,
                      .unit = "operations per " + step,
                      .shape = step});
  };
  for (const std::string structure : {"segment-tree", "interval-tree", "red-black-tree"}) {
    add_cost("insert", structure);
    add_cost("delete", structure);
    if (structure == "red-black-tree") continue;
    add_cost("query", structure, "short");
    bounds.push_back({.name = "space-" + structure,
                      .metric = Metric::kBytes,
                      .growth = kAsDeclared,
                      .workloads = {"short", "nested"},
                      .structure = structure});
  }
  registry.add(Claim{.id = "dynamic-intervals",
                     .problem = "stab-dynamic",
                     .structure = "segment-tree",
                     .bounds = bounds,
                     .sizes = kBatchSizes});
}

void add_multilevel_claim(Registry& registry) {
  const std::string saving = "segment-interval-tree";
  const std::vector<std::string> inputs{"small", "long-thin"};
  std::vector<Bound> bounds{
      {.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"small", "dense"}},
      {.name = "query",
       .metric = Metric::kReportOperations,
       .growth = kAsDeclared,
       .workloads = inputs,
       .k_workload = "small"},
      {.name = "space-interval",
       .metric = Metric::kBytes,
       .growth = kAsDeclared,
       .workloads = {"small", "dense"},
       .structure = saving},
      {.name = "query-interval",
       .metric = Metric::kReportOperations,
       .growth = kAsDeclared,
       .workloads = inputs,
       .k_workload = "small",
       .structure = saving}};
  for (Bound bound : std::vector(bounds)) {
    bound.name += "-3d";
    bound.problem = "enclosure3d";
    bound.sizes = Sizes{.quick = {4, 14}, .full = {4, 16}};
    if (bound.name == "space-3d") bound.least_instances = 16;
    bounds.push_back(bound);
  }
  registry.add(Claim{.id = "multilevel-segment-tree",
                     .problem = "enclosure",
                     .structure = "segment-tree",
                     .bounds = bounds,
                     .sizes = {.quick = {4, 15}, .full = {4, 18}}});
}

/// Workloads with about n² pairs end at a size where a run finds about ten million.
void add_strip_claims(Registry& registry) {
  add_default_claim(registry, {.problem = "segment-pairs",
                               .quick_workloads = {"sparse", "long-thin"},
                               .k_workload = "lattice",
                               .answer = kNLogN,
                               .per_output = kLogN,
                               .largest_sizes = {{"dense", 13}}});
  add_default_claim(registry, {.problem = "rect-pairs",
                               .quick_workloads = {"small", "long-thin"},
                               .k_workload = "small",
                               .answer = kNLogN,
                               .per_output = kLogN,
                               .largest_sizes = {{"dense", 13}, {"weave", 14}, {"nested", 13}}});
  add_default_claim(registry,
                    {.problem = "union-area", .quick_workloads = {"small", "weave"}, .per_output = std::nullopt});
}

}  // namespace

void add_sweep_claims(Registry& registry) {
  add_strip_claims(registry);
  add_dynamic_claim(registry);
  add_multilevel_claim(registry);
  const Bound crossing_time{.name = "time",
                            .metric = Metric::kSolveOperations,
                            .growth = kAsDeclared,
                            .workloads = {"sparse", "long-thin"},
                            .k_workload = "lattice"};
  registry.add(Claim{.id = "segment-sweep",
                     .problem = "segment-pairs",
                     .structure = "sweep",
                     .bounds = {crossing_time},
                     .sizes = kBatchSizes});
  registry.add(Claim{
      .id = "segment-divide",
      .problem = "segment-pairs",
      .structure = "divide",
      .bounds =
          {crossing_time,
           {.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"sparse", "long-thin"}}},
      .sizes = kBatchSizes,
  });
  const std::string on_intervals = "sweep-interval-tree";
  registry.add(Claim{
      .id = "enclosure-sweep",
      .problem = "enclosure",
      .structure = "sweep-segment-tree",
      .bounds = {{.name = "time",
                  .metric = Metric::kSolveOperations,
                  .growth = kNLogN,
                  .workloads = {"small", "long-thin"},
                  .k_workload = "small"},
                 {.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"small", "nested"}},
                 {.name = "time-interval",
                  .metric = Metric::kSolveOperations,
                  .growth = kNLogN,
                  .workloads = {"small", "long-thin"},
                  .k_workload = "small",
                  .structure = on_intervals},
                 {.name = "space-interval",
                  .metric = Metric::kBytes,
                  .growth = kAsDeclared,
                  .workloads = {"small", "nested"},
                  .structure = on_intervals}},
      .sizes = kBatchSizes,
  });
  registry.add(Claim{
      .id = "rect-pairs",
      .problem = "rect-pairs",
      .structure = "sweep",
      .bounds = {{.name = "time",
                  .metric = Metric::kSolveOperations,
                  .growth = kAsDeclared,
                  .workloads = {"small", "long-thin"},
                  .k_workload = "small"}},
      .sizes = kBatchSizes,
  });
  registry.add(Claim{
      .id = "union-area",
      .problem = "union-area",
      .structure = "sweep",
      .bounds =
          {{.name = "time", .metric = Metric::kSolveOperations, .growth = kAsDeclared, .workloads = {"small", "weave"}},
           {.name = "brute-force",
            .metric = Metric::kSolveOperations,
            .growth = kAsDeclared,
            .workloads = {"small"},
            .structure = "scan",
            .must_be_attained = true,
            .sizes = Sizes{.quick = {4, 13}, .full = {4, 15}}}},
      .sizes = kBatchSizes,
  });
}

}  // namespace geobound
