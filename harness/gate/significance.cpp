#include "geobound/harness/gate/significance.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace geobound {

double typical_value(std::span<const double> values) {
  std::vector<double> means;
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (const double other : values.subspan(i)) means.push_back((values[i] + other) / 2);
  }
  std::ranges::sort(means);
  return means.empty() ? 0 : (means[means.size() / 2] + means[(means.size() - 1) / 2]) / 2;
}

double chance_of_rise(std::span<const double> differences) {
  std::vector<double> ranked(differences.begin(), differences.end());
  std::erase(ranked, 0.0);
  // Among differences of equal size, the positive ones get the lower ranks, which makes an alarm less likely.
  std::ranges::sort(ranked, {}, [](double difference) { return std::pair(std::abs(difference), -difference); });
  // chance_of_sum[s] is the chance that the scores so far sum to s, if each is included on the toss of a coin.
  std::vector<double> chance_of_sum{1};
  std::size_t observed = 0;
  for (std::size_t rank = 1; rank <= ranked.size(); ++rank) {
    const std::size_t score = std::min(rank, (ranked.size() + 1) / 2);
    if (ranked[rank - 1] > 0) observed += score;
    chance_of_sum.resize(chance_of_sum.size() + score);
    for (std::size_t sum = chance_of_sum.size(); sum-- > 0;) {
      chance_of_sum[sum] = (chance_of_sum[sum] + (sum >= score ? chance_of_sum[sum - score] : 0)) / 2;
    }
  }
  return std::accumulate(chance_of_sum.begin() + static_cast<std::ptrdiff_t>(observed), chance_of_sum.end(), 0.0);
}

double chance_of_rise(const Summary& before, const Summary& after) {
  if (before.count < 2 || after.count < 2) return 1;
  const double first = before.deviation * before.deviation / before.count;
  const double second = after.deviation * after.deviation / after.count;
  // The Welch-Satterthwaite degrees of freedom. They are 0 / 0 if neither side varies at all.
  const double freedom =
      std::pow(first + second, 2) / (first * first / (before.count - 1) + second * second / (after.count - 1));
  if (!std::isfinite(freedom)) return after.mean > before.mean ? 0 : 1;
  return cdf(boost::math::students_t(freedom), (before.mean - after.mean) / std::sqrt(first + second));
}

std::vector<bool> significant_among(std::span<const double> chances, double risk) {
  std::vector<std::size_t> order(chances.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return chances[i]; });
  std::vector<bool> significant(chances.size());
  for (std::size_t i = 0; i < order.size() && chances[order[i]] * static_cast<double>(order.size() - i) <= risk; ++i) {
    significant[order[i]] = true;
  }
  return significant;
}

}  // namespace geobound
