/// The claims on simplicial partitions, partition trees, cuttings and cutting trees.
#include "geobound/harness/families/simplex/family.hpp"

#include "geobound/harness/model/default_claim.hpp"

namespace geobound {
namespace {

std::vector<std::string> every_cloud() { return {"uniform", "clustered", "lattice", "circle", "band"}; }

void add_partition_claims(Registry& registry) {
  registry.add(Claim{
      .id = "simplicial-partition",
      .problem = "halfplane",
      .structure = "simplicial-partition",
      .bounds = {{.name = "crossing-number",
                  .metric = Metric::kShape,
                  .growth = kSqrtN,
                  .workloads = every_cloud(),
                  .unit = "most cells that any line crosses",
                  .setting = SettingSweep{.name = "r", .values = {.quick = {2, 7}, .full = {2, 11}}}}},
      .limits =
          {{.name = "largest-class", .text = "2n/r", .at_most = [](double share) { return 2 * share; }, .of = "n/r"},
           {.name = "classes", .text = "r", .at_most = [](double r) { return r; }, .of = "r"}},
      .sizes = {.quick = {12, 12}, .full = {16, 16}},
      .seeds = {.quick = 2, .full = 4},
  });

  const Sizes sizes{.quick = {5, 14}, .full = {4, 20}, .largest_for_k = 16, .less_averaging = 2};
  const auto count_with = [](const std::string& name, const std::string& structure) {
    return Bound{.name = name,
                 .metric = Metric::kCountOperations,
                 .growth = kAsDeclared,
                 .workloads = {"uniform"},
                 .structure = structure};
  };
  registry.add(Claim{
      .id = "partition-tree",
      .problem = "halfplane",
      .structure = "partition-tree",
      .bounds =
          {{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"uniform", "circle"}},
           {.name = "build",
            .metric = Metric::kBuildOperations,
            .growth = kAsDeclared,
            .workloads = {"uniform", "band"}},
           {.name = "count", .metric = Metric::kCountOperations, .growth = kAsDeclared, .workloads = every_cloud()},
           {.name = "count-triangle",
            .metric = Metric::kCountOperations,
            .growth = kAsDeclared,
            .workloads = {"uniform", "band"},
            .problem = "triangle"},
           {.name = "report",
            .metric = Metric::kReportOperations,
            .growth = kAsDeclared,
            .workloads = {"slivers"},
            .k_workload = "slivers",
            .problem = "triangle"},
           count_with("count-r16", "partition-tree:r=16"),
           count_with("count-r256", "partition-tree:r=256"),
           count_with("count-ham-sandwich", "ham-sandwich-tree")},
      .sizes = sizes,
  });
  registry.add(Claim{
      .id = "partition-tree-2",
      .problem = "line-cross",
      .structure = "partition-tree",
      .bounds = {{.name = "space",
                  .metric = Metric::kBytes,
                  .growth = kAsDeclared,
                  .workloads = {"uniform"},
                  .sizes = Sizes{.quick = {6, 12}, .full = {4, 21}, .less_averaging = 3}},
                 {.name = "count",
                  .metric = Metric::kCountOperations,
                  .growth = kAsDeclared,
                  .workloads = {"uniform", "band"}}},
      // The second level costs a factor of log n, which adds about 1 / ln n to the measured exponent: 0.14 at n = 2^10,
      // but 0.07 at n = 2^21. The sizes are large so that this does not use up the slack of 0.2.
      .sizes = {.quick = {6, 12}, .full = {10, 21}, .less_averaging = 3},
  });
  registry.add(Claim{
      .id = "kd-tree-halfplane",
      .problem = "halfplane",
      .structure = "kd-tree",
      .bounds = {{.name = "count", .metric = Metric::kCountOperations, .growth = kAboutSqrtN, .workloads = {"band"}}},
      .sizes = sizes,
      .control = true});
}

void add_cutting_claims(Registry& registry) {
  const std::vector<std::string> inputs{"uniform", "circle"};
  const Sizes quadratic{.quick = {2, 8}, .full = {3, 11}, .largest_for_k = 11, .less_averaging = 6};
  registry.add(Claim{.id = "dual-arrangement",
                     .problem = "halfplane",
                     .structure = "dual-arrangement",
                     .bounds = {{.name = "space",
                                 .metric = Metric::kBytes,
                                 .growth = kAsDeclared,
                                 .workloads = {"uniform"},
                                 .must_be_attained = true},
                                {.name = "count",
                                 .metric = Metric::kCountOperations,
                                 .growth = kAsDeclared,
                                 .workloads = inputs,
                                 .least_instances = 32,
                                 .sizes = Sizes{.quick = {2, 8}, .full = {2, 10}, .less_averaging = 6}}},
                     .sizes = quadratic});

  const SettingSweep r{.name = "r", .values = {.quick = {1, 5}, .full = {1, 10}}};
  registry.add(Claim{
      .id = "cutting",
      .problem = "halfplane",
      .structure = "cutting",
      .bounds = {{.name = "cells", .metric = Metric::kShape, .growth = kQuadratic, .workloads = inputs, .setting = r},
                 {.name = "build-r",
                  .metric = Metric::kBuildOperations,
                  .growth = kLinear,
                  .workloads = inputs,
                  .setting = r},
                 {.name = "build-n",
                  .metric = Metric::kBuildOperations,
                  .growth = kLinear,
                  .workloads = {"uniform", "lattice"},
                  .structure = "cutting:r=2",  // The cost per line levels off only when n is far above r^2.
                  .sizes = Sizes{.quick = {7, 11}, .full = {8, 16}},
                  .seeds = Seeds{.quick = 32, .full = 400}}},
      .limits = {{.name = "crossing", .text = "n/r", .at_most = [](double share) { return share; }, .of = "n/r"}},
      .sizes = {.quick = {9, 9}, .full = {11, 11}},
      .seeds = {.quick = 24, .full = 4},
  });

  std::vector<Bound> bounds;
  const auto add_levels = [&](int levels, const std::string& problem, Sizes sizes) {
    const std::string suffix = levels == 1 ? "" : "-" + std::to_string(levels);
    for (Bound bound :
         {Bound{.name = "space", .metric = Metric::kBytes, .growth = kAsDeclared, .workloads = {"uniform"}},
          Bound{.name = "build", .metric = Metric::kBuildOperations, .growth = kAsDeclared, .workloads = {"uniform"}},
          Bound{
              .name = "count", .metric = Metric::kCountOperations, .growth = kAsDeclared, .workloads = {"uniform"}}}) {
      bound.name += suffix;
      bound.problem = problem;
      bound.sizes = sizes;
      bounds.push_back(bound);
    }
  };
  add_levels(1, "halfplane", quadratic);
  bounds.push_back({.name = "report",
                    .metric = Metric::kReportOperations,
                    .growth = kAsDeclared,
                    .workloads = {"slivers"},
                    .k_workload = "slivers"});
  // The queries of `slivers` all fall into a few cells at the rim, so their cost varies much between inputs.
  bounds.back().least_instances = 12;
  add_levels(2, "wedge", {.quick = {2, 6}, .full = {3, 8}, .less_averaging = 9});
  add_levels(3, "triangle", {.quick = {1, 5}, .full = {2, 6}, .less_averaging = 11});
  registry.add(Claim{
      .id = "cutting-tree", .problem = "halfplane", .structure = "cutting-tree", .bounds = bounds, .sizes = quadratic});

  const SettingSweep space{.name = "space", .values = {.quick = {1, 6}, .full = {1, 9}}};
  registry.add(Claim{
      .id = "tradeoff",
      .problem = "halfplane",
      .structure = "tradeoff",
      .bounds = {{.name = "space",
                  .metric = Metric::kBytes,
                  .growth = kAboutLinear,
                  .workloads = {"uniform"},
                  .setting = space},
                 {.name = "count",
                  .metric = Metric::kCountOperations,
                  .growth = {-0.5, 0, kAboutSqrtN.slack},
                  .workloads = {"uniform"},
                  .setting = space},
                 {.name = "count-n",
                  .metric = Metric::kCountOperations,
                  .growth = kAboutSqrtN,
                  .workloads = {"uniform"},
                  .sizes = Sizes{.quick = {4, 11}, .full = {6, 17}, .less_averaging = 5}}},
      .sizes = {.quick = {11, 11}, .full = {14, 14}},
  });
}

/// The claims on `oriented-tree`. Its worst-case bound is tested on every workload, and its usual one where the points
/// are spread evenly.
void add_default_claims(Registry& registry, const std::string& problem, const std::string& k_workload, Growth worst,
                        Growth usual) {
  Bound even{.name = "count-even",
             .metric = Metric::kCountOperations,
             .growth = usual,
             .workloads = workloads_except(registry.problem(problem), {"rounded-line", "scales", "ray"}),
             .quick_workloads = {"uniform"},
             .condition = "points or ends that are spread evenly over areas, bands or curves"};
  // A segment's ends are split on alternate levels, so cost / n^(3/4) rises and falls once in eight doublings, with a
  // peak at 2^18. Below 2^11, a scan is cheaper than that bound. The sweep covers a whole period above this.
  if (problem == "line-cross") even.sizes = Sizes{.quick = {6, 14}, .full = {11, 22}, .less_averaging = 3};
  add_default_claim(
      registry, {.problem = problem,
                 .quick_workloads = {"uniform", problem == "halfplane" ? "ray" : "band"},  // `ray` is slow to check.
                 .k_workload = k_workload,
                 .count = worst,
                 .further = {even},
                 .sizes = {.quick = {6, 14}, .full = {6, 18}, .largest_for_k = 16, .less_averaging = 3}});
}

/// On `ray`, the usual bounds of `oriented-tree` fail. The sweep ends at 2^14, because for points the cost is linear
/// only while a node of the lowest level spans many scales. Later it settles at about nine times that on `uniform`.
void add_uneven_control(Registry& registry, const std::string& problem, Growth usual) {
  registry.add(
      Claim{.id = "oriented-" + problem + "-ray",
            .problem = problem,
            .structure = "oriented-tree",
            .bounds = {{.name = "count", .metric = Metric::kCountOperations, .growth = usual, .workloads = {"ray"}}},
            .sizes = {.quick = {6, 14}, .full = {6, 14}, .less_averaging = 3},
            .control = true});
}

}  // namespace

void add_simplex_claims(Registry& registry) {
  add_partition_claims(registry);
  add_cutting_claims(registry);
  for (const char* problem : {"halfplane", "wedge", "triangle", "polygon"}) {
    add_default_claims(registry, problem, "slivers", {0.952, 0}, kSqrtN);
  }
  add_default_claims(registry, "line-cross", "short", {0.976, 0}, {0.75, 0});
  add_uneven_control(registry, "halfplane", kSqrtN);
  add_uneven_control(registry, "line-cross", {0.75, 0});
}

}  // namespace geobound
