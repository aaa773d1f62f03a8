#include "geobound/harness/judge/form_evidence.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

namespace geobound {
namespace {

using Matrix = std::vector<std::vector<double>>;

/// A form is expected to make up this share of the cost at the largest size. Otherwise no data could ever exclude a
/// larger form, because its coefficient might be tiny.
constexpr double kUsualShare = 0.25;
/// A share down to this one, as in n (200 + log n), is so unlikely that only very clean data can show it.
constexpr double kLeastShare = 0.08;
constexpr double kSmallShareOdds = 0.001;
/// Noise in slow waves has this correlation, and is taken to be a tenth as likely as independent noise.
constexpr double kWaveCorrelation = 0.7;
constexpr double kWaveOdds = 0.1;
constexpr double kMostNoise = 1;

/// The typical share of the cost that a smaller term has, at the size where that share is largest.
struct TermScales {
  double fewer_logs;
  double constant;
  double lower_power;
  double lower_power_with_logs;

  [[nodiscard]] double of(Growth term, Growth form) const {
    if (term.power == form.power) return fewer_logs;
    if (term == kConstant) return constant;
    return term.logs == 0 ? lower_power : lower_power_with_logs;
  }
};

/// Terms are slight or large, and the simple ones are large more often. The last two rows allow for terms that nearly
/// cancel, as in n - 3 sqrt n or (log n - 3)^3.
constexpr std::array<TermScales, 10> kTermScales{{{0.05, 0.02, 0.02, 0.02},
                                                  {0.05, 0.5, 0.02, 0.02},
                                                  {0.05, 0.5, 0.5, 0.02},
                                                  {0.05, 0.5, 0.5, 0.5},
                                                  {0.5, 0.02, 0.02, 0.02},
                                                  {0.5, 0.5, 0.02, 0.02},
                                                  {0.5, 0.5, 0.5, 0.02},
                                                  {0.5, 0.5, 0.5, 0.5},
                                                  {2, 2, 2, 2},
                                                  {20, 20, 20, 20}}};

/// The smaller terms that may go with a form, and then the form itself.
std::vector<Growth> terms_of(Growth form, std::span<const Sample> samples) {
  std::vector<Growth> terms;
  // A term n / log n explains why cost / n keeps falling. If cost / n rises, the same term would hide a log factor.
  const Sample middle = samples[(samples.size() - 1) / 2];
  const bool falls = samples.back().cost / middle.cost < form.at(samples.back().x) / form.at(middle.x);
  if (form.logs == 0 && falls) terms.push_back({form.power, -1});
  for (int logs = std::max(form.logs - 4, 0); logs < form.logs; ++logs) terms.push_back({form.power, logs});
  for (const double drop : {0.5, 1.0}) {
    for (int logs = 0; logs <= 2; ++logs) terms.push_back({form.power - drop, logs});
  }
  if (form.power > 0 && std::ranges::count(terms, kConstant) == 0) terms.push_back(kConstant);
  terms.push_back(form);
  return terms;
}

/// The logarithm of the chance that a standard normal variable is below z. Far out, erfc() would underflow.
double log_normal_cdf(double z) {
  if (z > -30) return std::log(std::erfc(-z / std::numbers::sqrt2) / 2);
  return -z * z / 2 - std::log(-z * std::sqrt(2 * std::numbers::pi));
}

/// The logarithm of how plausible an estimated share of the form is: the nearer to 1, the more.
double log_odds_of_share(double share, double error) {
  return std::max(log_normal_cdf((share - kUsualShare) / error) + std::log(std::clamp(share, kUsualShare, 1.0)),
                  log_normal_cdf((share - kLeastShare) / error) + std::log(kSmallShareOdds));
}

/// The regression for one form. Each row is divided by its cost, so the terms become shares that must add up to 1.
class ShareRegression {
 public:
  ShareRegression(Growth form, std::span<const Sample> samples) : samples_(samples), terms_(terms_of(form, samples)) {
    for (const Growth& term : terms_) {
      // Logarithms keep a steep form on huge sizes from overflowing.
      std::vector<double> column;
      for (const auto& [x, cost] : samples) {
        column.push_back(term.power * std::log(x) + term.logs * std::log(std::log2(x)) - std::log(cost));
      }
      const double unit = term == form ? column.back() : std::ranges::max(column);
      for (double& share : column) share = std::exp(std::min(share - unit, 30.0));
      log_units_.push_back(unit);
      columns_.push_back(std::move(column));
    }
    columns_.emplace_back(samples.size(), 1.0);
  }

  /// Subtracts from each row what the row before it predicts, which leaves independent noise (Prais and Winsten). Then
  /// forms the normal equations.
  void set_correlation(double correlation) {
    Matrix columns = columns_;
    log_weight_ = correlation > 0 ? std::log(kWaveOdds) : 0;
    for (std::size_t i = 1; i < samples_.size() && correlation > 0; ++i) {
      const double kept = std::min(std::pow(correlation, std::log2(samples_[i].x / samples_[i - 1].x)), 0.95);
      const double fresh = std::sqrt(1 - kept * kept);
      for (std::size_t j = 0; j < columns.size(); ++j) {
        columns[j][i] = (columns_[j][i] - kept * columns_[j][i - 1]) / fresh;
      }
      log_weight_ -= std::log(fresh);
    }
    products_.assign(columns.size(), std::vector<double>(columns.size()));
    for (std::size_t i = 0; i < columns.size(); ++i) {
      for (std::size_t j = i; j < columns.size(); ++j) {
        products_[i][j] = std::inner_product(columns[i].begin(), columns[i].end(), columns[j].begin(), 0.0);
      }
    }
  }

  /// Integrates over the coefficients. Those of the smaller terms are normal, so each integral is one step of Gaussian
  /// elimination. That leaves an estimate of the share of the form itself.
  double log_evidence(double deviation, TermScales scales) {
    const std::size_t lead = terms_.size() - 1;
    const std::size_t target = lead + 1;
    reduced_ = products_;
    double determinant = 1;
    for (std::size_t i = 0; i < lead; ++i) {
      const double scale = scales.of(terms_[i], terms_[lead]);
      const double ridge = deviation * deviation / (scale * scale);
      reduced_[i][i] += ridge;
      determinant *= reduced_[i][i] / ridge;
      eliminate(i);
    }
    const double weight = std::max(reduced_[lead][lead], 1e-12);
    const double share = reduced_[lead][target] / weight;
    const double share_error = deviation / std::sqrt(weight);
    const double squares = std::max(reduced_[target][target] - share * share * weight, 0.0);
    return log_weight_ - static_cast<double>(samples_.size()) * std::log(deviation) - std::log(determinant) / 2 -
           squares / (2 * deviation * deviation) + std::log(share_error) + log_odds_of_share(share, share_error);
  }

  /// The likeliest coefficients under the last call of log_evidence(), by back substitution.
  [[nodiscard]] Curve curve() const {
    Curve curve{std::vector<Curve::Term>(terms_.size())};
    std::vector<double> shares(terms_.size());
    for (std::size_t i = terms_.size(); i-- > 0;) {
      double rest = reduced_[i].back();
      for (std::size_t j = i + 1; j < terms_.size(); ++j) rest -= reduced_[i][j] * shares[j];
      shares[i] = rest / reduced_[i][i];
      if (i + 1 == terms_.size()) shares[i] = std::max(kLeastShare, shares[i]);
      curve.terms[i] = {terms_[i], shares[i] * std::exp(-log_units_[i])};
    }
    return curve;
  }

 private:
  /// The matrix is symmetric, so only its upper triangle is kept.
  void eliminate(std::size_t pivot) {
    const std::size_t size = reduced_.size();
    const double* const source = reduced_[pivot].data();
    for (std::size_t i = pivot + 1; i < size; ++i) {
      double* const row = reduced_[i].data();
      const double factor = source[i] / source[pivot];
      for (std::size_t j = i; j < size; ++j) row[j] -= factor * source[j];
    }
  }

  std::span<const Sample> samples_;
  std::vector<Growth> terms_;
  std::vector<double> log_units_;  // What each term's column was divided by.
  Matrix columns_;                 // One for each term, and then the target, which is all ones.
  Matrix products_;
  Matrix reduced_;
  double log_weight_ = 0;
};

/// The evidence under one assumption about the noise and the smaller terms.
struct Assumption {
  double log_evidence;
  double deviation;
  double correlation;
  TermScales scales;
};

/// The evidence has a sharp peak at one level of noise. This walks up and down from `level` until it has fallen far
/// below that peak, and returns the level of the peak. Level i is a deviation of least * kNoiseStep^i.
int try_noise_levels(ShareRegression& regression, Assumption assumption, double least, int level,
                     std::vector<Assumption>& tried) {
  constexpr double kNegligible = 6;
  const int start = level;
  double peak = std::numeric_limits<double>::lowest();
  for (const int step : {1, -1}) {
    for (int i = step > 0 ? start : start - 1; i >= 0; i += step) {
      assumption.deviation = least * std::pow(kNoiseStep, i);
      if (assumption.deviation > kMostNoise) break;
      assumption.log_evidence = regression.log_evidence(assumption.deviation, assumption.scales);
      // On absurd costs, rounding can ruin the elimination.
      if (!std::isfinite(assumption.log_evidence)) assumption.log_evidence = -1e300;
      tried.push_back(assumption);
      if (assumption.log_evidence < peak - kNegligible) break;
      if (assumption.log_evidence > peak) level = i;
      peak = std::max(peak, assumption.log_evidence);
    }
  }
  return level;
}

}  // namespace

double Curve::at(double x) const {
  double sum = 0;
  for (const auto& [form, coefficient] : terms) sum += coefficient * form.at(x);
  return sum;
}

FormEvidence evidence_for(Growth form, std::span<const Sample> samples, double least_noise) {
  ShareRegression regression(form, samples);
  const double least = std::clamp(least_noise, kLeastNoise, kMostNoise);
  std::vector<Assumption> tried;
  int level = 0;
  for (const double correlation : {0.0, kWaveCorrelation}) {
    regression.set_correlation(correlation);
    for (const TermScales& scales : kTermScales) {
      level = try_noise_levels(regression, {0, 0, correlation, scales}, least, level, tried);
    }
  }
  const Assumption best = std::ranges::max(tried, {}, &Assumption::log_evidence);
  double sum = 0;
  for (const Assumption& assumption : tried) sum += std::exp(assumption.log_evidence - best.log_evidence);
  regression.set_correlation(best.correlation);
  regression.log_evidence(best.deviation, best.scales);
  return {form, best.log_evidence + std::log(sum), best.deviation, regression.curve()};
}

}  // namespace geobound
