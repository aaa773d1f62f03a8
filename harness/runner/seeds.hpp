/// Monte Carlo sampling: builds a randomised structure many times on one input, with a different seed each time. The
/// samples serve claims about expected costs and tail probabilities.
#pragma once

#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Returns a measurement for each phase of the case, whose `samples` have one value per seed. Build i uses the seed
/// spec.seed + i * kSeedStep. The builds run in parallel, and a few answers of each are checked.
std::vector<Measurement> sample_seeds(const Structure& structure, const Dataset& dataset, const Case& spec,
                                      Workers& workers);

/// 2^64 divided by the golden ratio. With so large a step, runs with nearby seeds such as 1 and 2 share no derived
/// seed.
inline constexpr std::uint64_t kSeedStep = 0x9e3779b97f4a7c15;

}  // namespace geobound
