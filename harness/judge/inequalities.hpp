/// Judges the parts of a claim that have explicit constants: limits, expectations and tails.
#pragma once

#include "geobound/harness/judge/ledger.hpp"

namespace geobound {

/// The build of one case of a sweep.
struct Observation {
  double x;
  double n;
  const Measurement* build;
  std::string case_id{};
};

/// These fill in the finding's judgement and points.
void check_limit(std::span<const Observation> observations, const Limit& limit, SweepFinding& finding);
void check_tail(std::span<const Observation> observations, const Tail& tail, SweepFinding& finding);

}  // namespace geobound
