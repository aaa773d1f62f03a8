#include "geobound/harness/runner/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "geobound/harness/model/formula.hpp"

namespace geobound {
namespace {

// The cost of each unit of work in seconds, calibrated on the built-in suites.
constexpr double kPerProcess = 0.025;
constexpr double kPerRecord = 3e-8;
constexpr double kPerOracleTest = 3e-9;
constexpr double kPerQueryOperation = 4e-9;
constexpr double kPerQuadraticStep = 1.5e-9;
constexpr double kPerStepWithEpsilon = 1.5e-6;  // For bounds such as n^(1+e), which hide large constants.
constexpr std::array kPerStepByKind{1e-9, 4e-8, 5e-9, 3e-8};

double one_build(const StructureInfo& info, const Case& spec) {
  const auto n = static_cast<double>(spec.n);
  const double sorting = n * std::log2(n + 2);
  const std::optional<double> steps = evaluate_bound(info.build, n, n * spec.k.value_or(0));
  if (!steps || info.build.find("+e") != std::string::npos) return kPerStepWithEpsilon * steps.value_or(sorting);
  const double per_step = kPerStepByKind.at(static_cast<std::size_t>(info.kind));
  // The inner trees of a multi-level structure are small, so a bound such as n log^2 n overstates the time. We use the
  // geometric mean of the bound and, with twice the weight, n log n.
  if (info.build.find("log^") != std::string::npos) return per_step * std::cbrt(*steps * sorting * sorting);
  if (*steps < n * n) return per_step * *steps;
  // A quadratic bound is reached only by the naive methods, and on the worst-case inputs that claims use.
  if (info.kind == Kind::kBaseline || spec.for_claim) return kPerQuadraticStep * *steps;
  return per_step * sorting;
}

double one_query_phase(const StructureInfo& info, const Case& spec) {
  constexpr double kOperationsPerStep = 4;
  const Effort& effort = spec.effort;
  const auto n = static_cast<double>(spec.n);
  const double operations = kOperationsPerStep * evaluate_bound(info.query, n, spec.k.value_or(0)).value_or(n);
  const auto queries = static_cast<double>(spec.queries);
  const double timed = std::min(queries, effort.min_seconds / (kPerQueryOperation * operations));
  const double checked = n * std::min(timed, std::max(64.0, effort.oracle_tests / (n + 1)));
  const double counted = std::min(effort.counted_operations, (spec.for_claim ? queries : 16'384) * operations);
  return (effort.repetitions + 3) * effort.min_seconds + kPerOracleTest * checked +
         kPerQueryOperation * counted * (effort.instances > 1 ? 3 : 1);
}

}  // namespace

double estimated_seconds(const Registry& registry, const Case& spec, const Limits& limits) {
  if (!spec.skip_reason.empty()) return 0.001;
  const Problem& problem = registry.problem(spec.problem);
  const StructureInfo& info = problem.structure(spec.structure).info;
  const Effort& effort = spec.effort;
  const double build = one_build(info, spec);
  const double seeds = effort.seeds > 1 ? static_cast<double>(effort.seeds) / spec.threads : 0;
  double seconds = kPerProcess + kPerRecord * static_cast<double>(effort.instances * spec.n + spec.queries) +
                   build * (effort.instances + seeds);
  for (const Phase phase : spec.phases) {
    if (phase != Phase::kBuild && !problem.is_one_shot()) {
      seconds += one_query_phase(info, spec);
    } else {
      seconds += std::max(build, effort.repetitions * std::clamp(build, std::min(effort.min_seconds, 4.0), 4.0));
    }
  }
  return std::min(seconds, limits.seconds);
}

}  // namespace geobound
