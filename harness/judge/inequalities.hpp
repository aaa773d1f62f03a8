/// Judges the parts of a claim that have explicit constants: limits, expectations and tails.
#pragma once

#include "geobound/harness/judge/ledger.hpp"

namespace geobound {

/// The build phase of one case of a sweep. x is the value of the sweep's variable, which need not be n.
struct Observation {
  double x;
  double n;
  const Measurement* build;
  std::string case_id{};
};

/// Fills in the finding's judgement and points. A plain limit is refuted by a single build that exceeds it. A limit on
/// an expectation is refuted if, at some size, the whole confidence interval of the mean (Student's t) lies above it.
void check_limit(std::span<const Observation> observations, const Limit& limit, SweepFinding& finding);
/// Fills in the finding's judgement and points. Each value that a seed reached gives a λ, and a share of the seeds that
/// reached it. The tail is refuted if the Clopper-Pearson lower bound for some share exceeds the predicted probability.
void check_tail(std::span<const Observation> observations, const Tail& tail, SweepFinding& finding);

}  // namespace geobound
