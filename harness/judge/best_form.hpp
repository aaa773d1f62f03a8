/// Finds the form n^a log^b n that explains a series of costs best, and the others that the data cannot exclude.
/// docs/fit.md describes the rule, and says how often it errs.
#pragma once

#include "geobound/harness/judge/form_evidence.hpp"

namespace geobound {

/// A form that is this many times less likely than the best one is excluded.
inline constexpr double kExcludingOdds = 100;

/// Whether `form` is not O(bound).
inline bool outgrows(Growth form, Growth bound) {
  return form.power != bound.power ? form.power > bound.power : form.logs > bound.logs;
}

struct BestForm {
  FormEvidence best;
  std::vector<Growth> others;  // Those that are not excluded, the likeliest first.

  /// With more than 15% of noise, the costs probably jump, and no single form describes them.
  [[nodiscard]] bool fits_well() const { return best.noise <= 0.15; }

  /// Confirmed if the fit is good and no form that is left grows faster than the bound, and refuted if all of them do.
  [[nodiscard]] Verdict verdict_on(Growth bound) const;
};

/// Tries the powers in halves with up to three logs, and the measured exponent as a plain power. If there is a `bound`,
/// it is tried too, as it stands and with one log more. Returns nothing for fewer than three sizes, or unless every x
/// is above 1 and every cost above 0.
///
/// Requires: the samples are in ascending order of x.
std::optional<BestForm> find_best_form(std::span<const Sample> samples, double least_noise = kLeastNoise,
                                       std::optional<Growth> bound = std::nullopt);

/// Such as "n log n or n log^2 n".
std::string forms_text(std::span<const Growth> forms, const std::string& variable);

}  // namespace geobound
