#include "geobound/harness/model/default_claim.hpp"

#include <algorithm>

namespace geobound {

Bound reporting_bound(const std::string& name, Growth growth, const std::vector<std::string>& workloads,
                      const std::string& condition, const std::vector<std::string>& quick_workloads) {
  return {.name = name,
          .metric = Metric::kReportOperations,
          .growth = growth,
          .workloads = workloads,
          .quick_workloads = quick_workloads.empty() ? std::vector{workloads.at(0)} : quick_workloads,
          .per_output = kConstant,
          .condition = condition};
}

std::vector<std::string> workloads_except(const Problem& problem, const std::vector<std::string>& exceptions) {
  std::vector<std::string> names;
  names.reserve(problem.workloads.size());
  for (const Generator& workload : problem.workloads) names.push_back(workload.info.name);
  for (const std::string& exception : exceptions) std::erase(names, problem.workload(exception).info.name);
  return names;
}

void add_default_claim(Registry& registry, const DefaultClaim& claim) {
  const Problem& problem = registry.problem(claim.problem);
  const auto on_every_workload = [&](const std::string& name, Metric metric, Growth growth) {
    return Bound{.name = name,
                 .metric = metric,
                 .growth = growth,
                 .workloads = workloads_except(problem, {}),
                 .quick_workloads = claim.quick_workloads,
                 .largest_sizes = claim.largest_sizes};
  };
  std::vector<Bound> bounds{on_every_workload("space", Metric::kBytes, kAsDeclared)};
  if (problem.is_one_shot()) {
    bounds.push_back(on_every_workload("solve", Metric::kSolveOperations, claim.answer));
  } else {
    bounds.push_back(on_every_workload("build", Metric::kBuildOperations, kAsDeclared));
    bounds.push_back(on_every_workload("query", Metric::kReportOperations, claim.answer));
  }
  bounds.back().k_workload = claim.k_workload;
  bounds.back().per_output = claim.per_output;
  bounds.back().condition = claim.condition;
  if (claim.count) bounds.push_back(on_every_workload("count", Metric::kCountOperations, *claim.count));
  bounds.insert(bounds.end(), claim.further.begin(), claim.further.end());
  registry.add(Claim{.id = "default-" + problem.name,
                     .problem = problem.name,
                     .structure = problem.default_structure().info.name,
                     .bounds = std::move(bounds),
                     .sizes = claim.sizes});
}

}  // namespace geobound
