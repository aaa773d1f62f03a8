/// The statistical tests that tell whether times have risen by more than chance would explain.
#pragma once

#include <span>
#include <vector>

namespace geobound {

/// The Hodges-Lehmann estimate (1963): the median of the means of all pairs of values, each value also paired with
/// itself. A few wild values barely move it: for 1, 2, 3, 4, 100 it is 3, while the mean is 22. It is 0 for no values.
double typical_value(std::span<const double> values);

/// The p-value of Wilcoxon's signed-rank test, exact and one-sided. The differences are ranked by size, and the ranks
/// of the positive ones are summed. The result is the chance of a sum at least that large if each sign were a coin
/// toss. For example, 8 positive differences out of 8 give 1/256. The noise need not be normal, and zeros are left out.
///
/// Unlike in the textbook test, ranks are capped at the middle one: 8 differences score 1, 2, 3, 4, 4, 4, 4, 4.
/// Otherwise a few disturbed runs with large negative differences would take the top ranks, and hide a real rise.
double chance_of_rise(std::span<const double> differences);

/// A sample of times: its mean, its standard deviation and its size.
struct Summary {
  double mean;
  double deviation;
  double count;
};

/// The p-value of Welch's one-sided t-test that `after` has the larger mean. It serves for stored times, which do not
/// come in pairs. It is 1 unless each side has at least two values.
double chance_of_rise(const Summary& before, const Summary& after);

/// Says which of the p-values are significant after Holm's correction (1979), so that the chance of any false alarm
/// among them is at most `risk`. Of m p-values, the smallest must be at most risk / m, the next at most risk / (m - 1),
/// and so on until one fails. For example, at a risk of 0.05, only the first of 0.01, 0.03 and 0.04 is significant.
std::vector<bool> significant_among(std::span<const double> chances, double risk);

}  // namespace geobound
