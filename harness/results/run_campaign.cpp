/// Measures the cases of a campaign one by one, and stores them in a result folder.
#include <fmt/format.h>

#include "geobound/harness/results/result_folder.hpp"
#include "geobound/harness/runner/estimate.hpp"
#include "geobound/harness/runner/isolation.hpp"
#include "geobound/harness/runner/progress.hpp"
#include "geobound/harness/runner/timing.hpp"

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
