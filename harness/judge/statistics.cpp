#include "geobound/harness/judge/statistics.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <numeric>

namespace geobound {

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

Estimate estimate_mean(std::span<const double> values, double risk) {
  const double mean = mean_of(values);
  const auto count = static_cast<double>(values.size());
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double margin = count < 2 ? std::numeric_limits<double>::infinity()
                                  : std::sqrt(squares / (count - 1) / count) *
                                        boost::math::quantile(boost::math::students_t(count - 1), 1 - risk / 2);
  return {mean, mean - margin, mean + margin};
}

double least_probability(std::size_t hits, std::size_t trials, double risk) {
  if (hits == 0) return 0;
  return boost::math::ibeta_inv(static_cast<double>(hits), static_cast<double>(trials - hits + 1), risk);
}

}  // namespace geobound
