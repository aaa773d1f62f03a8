/// Plans the experiment for a claim: which cases must run so that it can be judged.
#pragma once

#include "geobound/harness/model/campaign.hpp"
#include "geobound/harness/model/claim.hpp"

namespace geobound {

struct ExperimentOptions {
  Tier tier = Tier::kFull;
  std::uint64_t seed = 1;
  int threads = 1;
};

/// A series of cases on one workload, in which one quantity doubles from case to case: n, k or a setting.
struct Sweep {
  std::string workload;
  std::string variable;  // What doubles: "n", "k" or the name of the setting.
  Growth prediction;     // The predicted cost, as a function of that variable.
  std::vector<Case> cases;
  std::vector<double> settings{};  // If a setting doubles, its value in each case.
};

/// The phase of a case in which a metric is measured. Bytes and shapes belong to the build.
Phase phase_of(Metric metric);

/// A sweep for each of the bound's workloads, and one over k if the bound has a k_workload. Throws InputError if a
/// problem, structure or workload is unknown.
std::vector<Sweep> sweeps_for(const Registry& registry, const Claim& claim, const Bound& bound,
                              const ExperimentOptions& options);
/// A sweep over n for each of the tail's workloads.
std::vector<Sweep> sweeps_for(const Registry& registry, const Claim& claim, const Tail& tail,
                              const ExperimentOptions& options);

/// Adds the cases of all the claim's bounds and tails to the campaign. Limits are checked on the cases of the bounds.
void plan_claim(const Registry& registry, const Claim& claim, const ExperimentOptions& options, Campaign& campaign);

}  // namespace geobound
