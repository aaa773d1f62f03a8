#include "geobound/harness/model/campaign.hpp"

#include <algorithm>

#include "geobound/harness/errors.hpp"

namespace geobound {

void Campaign::add(const Case& spec) {
  const auto [position, is_new] = positions_.emplace(spec.id(), cases_.size());
  if (is_new) cases_.push_back(spec);
  Case& stored = cases_[position->second];
  if (stored.fingerprint != spec.fingerprint || !stored.files.selects_like(spec.files)) {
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

}  // namespace geobound
