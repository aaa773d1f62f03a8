/// Builds a randomised structure again and again on one input, for claims about expectations and tails.
#pragma once

#include "geobound/harness/model/case.hpp"

namespace geobound {

/// A measurement for each phase of the case, with a value for each of its seeds in `samples`. The builds run in
/// parallel, and a few answers of each are checked. Seed i is the case's plus i times kSeedStep.
std::vector<Measurement> sample_seeds(const Structure& structure, const Dataset& dataset, const Case& spec,
                                      Workers& workers);

/// Far from the distances between the seeds that people choose.
inline constexpr std::uint64_t kSeedStep = 0x9e3779b97f4a7c15;

}  // namespace geobound
