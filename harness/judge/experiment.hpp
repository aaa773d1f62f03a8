/// The cases that a claim needs.
#pragma once

#include "geobound/harness/model/campaign.hpp"
#include "geobound/harness/model/claim.hpp"

namespace geobound {

struct ExperimentOptions {
  Tier tier = Tier::kFull;
  std::uint64_t seed = 1;
  int threads = 1;
};

/// One series of cases in which only n, only k, or only one setting doubles.
struct Sweep {
  std::string workload;
  std::string variable;  // "n", "k" or the setting
  Growth prediction;
  std::vector<Case> cases;
  std::vector<double> settings{};  // Its value in each case.
};

Phase phase_of(Metric metric);

std::vector<Sweep> sweeps_for(const Registry& registry, const Claim& claim, const Bound& bound,
                              const ExperimentOptions& options);
std::vector<Sweep> sweeps_for(const Registry& registry, const Claim& claim, const Tail& tail,
                              const ExperimentOptions& options);

void plan_claim(const Registry& registry, const Claim& claim, const ExperimentOptions& options, Campaign& campaign);

}  // namespace geobound
