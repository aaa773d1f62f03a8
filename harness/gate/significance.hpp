/// Whether times have risen by more than chance.
#pragma once

#include <span>
#include <vector>

namespace geobound {

/// The median of the means of all pairs (Hodges and Lehmann 1963). A few wild values do not move it.
double typical_value(std::span<const double> values);

/// Wilcoxon's signed-rank test, exact and one-sided: the chance of so positive a rank sum if each difference is as
/// likely to be negative. It assumes nothing else of the noise. Ranks are capped at the middle one, or a few
/// disturbed runs would hide a rise.
double chance_of_rise(std::span<const double> differences);

struct Summary {
  double mean;
  double deviation;
  double count;
};

/// Welch's one-sided test, for stored times, which come in no pairs. It is 1 without two values on each side.
double chance_of_rise(const Summary& before, const Summary& after);

/// Holm's correction (1979): the chance that any true hypothesis is rejected stays below `risk`.
std::vector<bool> significant_among(std::span<const double> chances, double risk);

}  // namespace geobound
