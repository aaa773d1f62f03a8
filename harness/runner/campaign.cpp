#include "harness/runner/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/errors.hpp"
#include "harness/results/result_folder.hpp"
#include "harness/runner/estimate.hpp"
#include "harness/runner/isolation.hpp"
#include "harness/runner/progress.hpp"
#include "harness/runner/timing.hpp"

namespace geobound {
namespace {

constexpr std::size_t kAlwaysSavedCases = 100;

/// A case that ran into a limit gets another chance when the limits change. A crash always does: whatever ended the
/// run may have reached the case's process first.
bool is_settled(const CaseResult* stored, const Limits& limits) {
  return stored != nullptr && !stored->has(Status::kCrashed) &&
         (stored->limits == limits || !(stored->has(Status::kTimeout) || stored->has(Status::kMemory)));
}

}  // namespace

void Campaign::add(const Case& spec) {
  const auto [position, is_new] = positions_.emplace(spec.id(), cases_.size());
  if (is_new) cases_.push_back(spec);
  Case& stored = cases_[position->second];
  if (stored.fingerprint != spec.fingerprint || stored.files.columns != spec.files.columns ||
      stored.files.query_columns != spec.files.query_columns) {
    throw InputError("two different inputs are both called " + spec.workload + "; rename one of the files");
  }
  stored.queries = std::max(stored.queries, spec.queries);
  stored.effort.instances = std::max(stored.effort.instances, spec.effort.instances);
  stored.phases.insert(stored.phases.end(), spec.phases.begin(), spec.phases.end());
  std::ranges::sort(stored.phases);
  stored.phases.erase(std::unique(stored.phases.begin(), stored.phases.end()), stored.phases.end());
}

double estimated_seconds(const Case& spec) {
  if (!spec.skip_reason.empty()) return 0.001;
  const double runs = spec.effort.repetitions + 2;
  const double build = 3e-7 * static_cast<double>(spec.n) * (runs + 5 * (spec.effort.seeds - 1));
  return 0.02 + build + static_cast<double>(spec.phases.size()) * runs * spec.effort.min_seconds;
}

void run_campaign(const Registry& registry, const Campaign& campaign, const Limits& limits, ResultFolder& folder) {
  std::vector<const Case*> pending;
  std::vector<double> costs;
  for (const Case& spec : campaign.cases()) {
    if (is_settled(folder.find(spec.id()), limits)) continue;
    pending.push_back(&spec);
    costs.push_back(estimated_seconds(registry, spec, limits));
  }
  if (const std::size_t kept = campaign.cases().size() - pending.size(); kept > 0) {
    fmt::print(stderr, "resuming: {} of {} cases are already measured\n", kept, campaign.cases().size());
  }
  Progress progress(std::move(costs));
  // Rewriting the files of thousands of cases takes longer than measuring a small one.
  constexpr double kWorkPerSaving = 100;
  double saving_seconds = 0;
  double unsaved_seconds = 0;
  for (const Case* spec : pending) {
    progress.begin_step(spec->id());
    unsaved_seconds += seconds_of([&] { folder.append(run_isolated(registry, *spec, limits)); });
    const bool is_large = folder.results().size() > kAlwaysSavedCases;
    if (is_large && spec != pending.back() && unsaved_seconds < kWorkPerSaving * saving_seconds) continue;
    saving_seconds = seconds_of([&] { folder.save(); });
    unsaved_seconds = 0;
  }
}

}  // namespace geobound
