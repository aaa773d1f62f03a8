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

/// Whether a stored result can be kept when a run is resumed. A case that hit the time or memory limit is run again if
/// the limits have changed. A crashed case is always run again, because the signal that interrupted the earlier run may
/// have killed the case's process first.
bool is_settled(const CaseResult* stored, const Limits& limits) {
  return stored != nullptr && !stored->has(Status::kCrashed) &&
         (stored->limits == limits || !(stored->has(Status::kTimeout) || stored->has(Status::kMemory)));
}

}  // namespace

void run_campaign(const Registry& registry, const Campaign& campaign, const Limits& limits, ResultFolder& folder,
                  std::span<const OutsideProgram> programs) {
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
  // With thousands of cases, save() takes longer than measuring a small case. Beyond kAlwaysSavedCases, we therefore
  // save only after measuring for 100 times as long as the last save took. The journal protects the cases in between.
  constexpr double kWorkPerSaving = 100;
  double saving_seconds = 0;
  double unsaved_seconds = 0;
  for (const Case* spec : pending) {
    progress.begin_step(spec->id());
    unsaved_seconds += seconds_of([&] { folder.append(run_isolated(registry, *spec, limits, programs)); });
    const bool is_large = folder.results().size() > kAlwaysSavedCases;
    if (is_large && spec != pending.back() && unsaved_seconds < kWorkPerSaving * saving_seconds) continue;
    saving_seconds = seconds_of([&] { folder.save(); });
    unsaved_seconds = 0;
  }
}

}  // namespace geobound
