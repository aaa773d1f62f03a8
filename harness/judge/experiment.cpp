#include "geobound/harness/judge/experiment.hpp"

#include <algorithm>
#include <cmath>

namespace geobound {
namespace {

/// The output size while n doubles. It is small, so that a "+ k" does not hide the rest of the cost, and so that even
/// the smallest input has that many objects.
constexpr double kConstantK = 2;
/// k doubles up to n / 2^kHeadroom. Larger queries would stick out of the area that the objects fill, and so find fewer
/// than k of them.
constexpr int kHeadroom = 4;

/// The values of k for n = 2^size: usually 4 to n / 16. Below n = 2^14, that is fewer than the eight doublings that a
/// verdict needs, so the full tier then takes 2 to 512, or to n / 4 if that is less.
Doublings output_sizes_for(int size, Tier tier) {
  const Doublings usual{2, size - kHeadroom};
  return tier == Tier::kFull && usual.last - usual.first < 8 ? Doublings{1, std::min(9, size - 2)} : usual;
}

/// How many generated inputs a case is averaged over. Small inputs differ most from each other, and are the cheapest to
/// repeat. In the full tier, n = 512 gets 256 inputs, n = 4,096 gets 32, and n = 2^17 gets one.
int instances_for(const Case& spec, Tier tier, const Sizes& sizes) {
  if (spec.effort.seeds > 1) return 1;
  const std::size_t objects = std::size_t{1} << ((tier == Tier::kQuick ? 14 : 17) - sizes.less_averaging);
  return static_cast<int>(std::clamp<std::size_t>(objects / spec.n, 1, tier == Tier::kQuick ? 64 : 256));
}

Case case_for(const Problem& problem, const Claim& claim, const Bound& bound, const ExperimentOptions& options,
              const std::string& workload) {
  Case spec;
  spec.problem = problem.name;
  spec.structure = bound.structure.empty() ? claim.structure : bound.structure;
  spec.workload = workload;
  // A bound such as log² n is judged by a polynomial of higher degree, whose top coefficient is more sensitive to noise
  // in the mean cost of a query. Eight times as many queries reduce that noise.
  const bool needs_precision = bound.growth.logs > 1 && phase_of(bound.metric) != Phase::kBuild;
  spec.queries = needs_precision && options.tier == Tier::kFull ? 131'072 : 16'384;
  spec.seed = options.seed;
  spec.threads = options.threads;
  spec.phases = {Phase::kBuild, phase_of(bound.metric)};
  if (problem.is_one_shot()) spec.phases = {Phase::kSolve};
  spec.for_claim = true;
  // Verdicts rest on counts. Times are only plotted, so one short repetition is enough.
  spec.effort = options.tier == Tier::kQuick ? Effort{1, 0.002, 2e6} : Effort{1, 0.02, 2e7};
  if (options.tier == Tier::kQuick) spec.effort.counted_operations = 2e7;
  spec.effort.seeds = bound.seeds.value_or(claim.seeds).of(options.tier);
  return spec;
}

Sweep sweep_of_setting(const Case& base, const Bound& bound, Doublings values) {
  Sweep sweep{base.workload, bound.setting->name, bound.growth, {}};
  for (int exponent = values.first; exponent <= values.last; ++exponent) {
    sweep.settings.push_back(std::ldexp(1.0, exponent));
    sweep.cases.emplace_back(base).structure += ":" + sweep.variable + "=" + std::to_string(std::size_t{1} << exponent);
  }
  return sweep;
}

bool is_in_tier(const Bound& bound, const std::string& workload, Tier tier) {
  return tier == Tier::kFull || bound.quick_workloads.empty() ||
         std::ranges::count(bound.quick_workloads, workload) > 0;
}

int last_size(const Bound& bound, const std::string& workload, Doublings sizes) {
  const auto largest = bound.largest_sizes.find(workload);
  return largest == bound.largest_sizes.end() ? sizes.last : std::min(sizes.last, largest->second);
}

}  // namespace

Phase phase_of(Metric metric) {
  if (metric == Metric::kReportOperations || metric == Metric::kSolveOperations) return Phase::kReport;
  return metric == Metric::kCountOperations ? Phase::kCount : Phase::kBuild;
}

std::vector<Sweep> sweeps_for(const Registry& registry, const Claim& claim, const Bound& bound,
                              const ExperimentOptions& options) {
  const Problem& problem = registry.problem(bound.problem.empty() ? claim.problem : bound.problem);
  const Sizes all_sizes = bound.sizes.value_or(claim.sizes);
  const Doublings sizes = all_sizes.of(options.tier);
  std::vector<Sweep> sweeps;
  for (const std::string& workload : bound.workloads) {
    if (!is_in_tier(bound, workload, options.tier)) continue;
    Case spec = case_for(problem, claim, bound, options, workload);
    if (problem.workload(workload).info.default_k) spec.k = kConstantK;
    if (bound.setting) {
      spec.n = std::size_t{1} << sizes.last;
      sweeps.push_back(sweep_of_setting(spec, bound, bound.setting->values.of(options.tier)));
      continue;
    }
    Sweep& sweep = sweeps.emplace_back(Sweep{workload, "n", bound.growth, {}});
    for (int exponent = sizes.first; exponent <= last_size(bound, workload, sizes); ++exponent) {
      spec.n = std::size_t{1} << exponent;
      spec.effort.instances = std::max(instances_for(spec, options.tier, all_sizes),
                                       options.tier == Tier::kFull ? bound.least_instances : 1);
      sweep.cases.push_back(spec);
    }
  }
  if (!bound.k_workload.empty()) {
    Case spec = case_for(problem, claim, bound, options, bound.k_workload);
    const int size = std::min(sizes.last, all_sizes.largest_for_k);
    spec.n = std::size_t{1} << size;
    spec.effort.instances = instances_for(spec, options.tier, all_sizes);
    Sweep& sweep = sweeps.emplace_back(Sweep{bound.k_workload, "k", kLinear, {}});
    const Doublings ks = output_sizes_for(size, options.tier);
    for (int exponent = ks.first; exponent <= ks.last; ++exponent) {
      spec.k = std::ldexp(1.0, exponent);
      sweep.cases.push_back(spec);
    }
  }
  for (Sweep& sweep : sweeps) {
    for (Case& spec : sweep.cases) {
      if (bound.metric == Metric::kSolveOperations || problem.structure(spec.structure).offline) spec.queries = spec.n;
      if (problem.is_one_shot()) spec.queries = 0;
    }
  }
  return sweeps;
}

std::vector<Sweep> sweeps_for(const Registry& registry, const Claim& claim, const Tail& tail,
                              const ExperimentOptions& options) {
  return sweeps_for(registry, claim, Bound{tail.name, Metric::kShape, kLogN, tail.workloads}, options);
}

void plan_claim(const Registry& registry, const Claim& claim, const ExperimentOptions& options, Campaign& campaign) {
  const auto plan = [&](const auto& part) {
    for (const Sweep& sweep : sweeps_for(registry, claim, part, options)) {
      for (const Case& spec : sweep.cases) campaign.add(spec);
    }
  };
  std::ranges::for_each(claim.bounds, plan);
  std::ranges::for_each(claim.tails, plan);
}

}  // namespace geobound
