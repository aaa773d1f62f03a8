#include "geobound/harness/judge/best_form.hpp"

#include <algorithm>
#include <cmath>

#include "geobound/harness/judge/statistics.hpp"

namespace geobound {
namespace {

/// A form, and how likely it is before the data are seen, against 1 for a common form such as n log n.
struct CandidateForm {
  Growth form;
  double odds;
};

constexpr double kThreeLogsOdds = 0.3;
/// The measured exponent is the best of some hundred plain powers, so it must share its odds with them.
constexpr double kMeasuredPowerOdds = 0.005;
/// A measured exponent this close to the power of another form is that power.
constexpr double kSamePower = 0.035;
/// A curve that misses the costs altogether has about this much noise, so it shows nothing.
constexpr double kHopelessNoise = 0.6;

/// The least-squares slope on log-log axes, over the larger half of the sizes.
double measured_exponent(std::span<const Sample> samples) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const auto& [x, cost] : samples.last(std::max<std::size_t>(samples.size() / 2 + 1, 3))) {
    xs.push_back(std::log(x));
    ys.push_back(std::log(cost));
  }
  const double mean_x = mean_of(xs);
  double products = 0;
  double squares = 0;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    products += (xs[i] - mean_x) * (ys[i] - ys.front());
    squares += (xs[i] - mean_x) * (xs[i] - mean_x);
  }
  return xs.back() > xs.front() ? products / squares : 0;
}

/// The measured exponent, and a third or a quarter that is near it: smaller terms can make 2/3 measure as 0.7.
std::vector<double> plain_powers(double exponent) {
  std::vector<double> powers{std::round(exponent * 1000) / 1000};
  for (const double parts : {3.0, 4.0}) {
    const double fraction = std::round(exponent * parts) / parts;
    if (std::abs(exponent - fraction) < 0.01) return {fraction};
    if (std::abs(exponent - fraction) < 0.04) powers.push_back(fraction);
  }
  return powers;
}

std::vector<CandidateForm> candidate_forms(double exponent, std::optional<Growth> bound) {
  std::vector<CandidateForm> candidates;
  // Log factors raise the measured exponent above the power, and large smaller terms hold it below. A negative power
  // is tried only for a cost that clearly falls.
  const double lowest = std::max(exponent - 0.8, exponent < -0.25 ? exponent - 1 : 0);
  for (auto halves = static_cast<int>(std::ceil(2 * lowest)); halves < 2 * (exponent + 0.8); ++halves) {
    for (int logs = 0; logs <= 3; ++logs) candidates.push_back({{halves / 2.0, logs}, logs < 3 ? 1 : kThreeLogsOdds});
  }
  for (int more = 0; bound && more <= 1; ++more) {
    const Growth form{bound->power, bound->logs + more};
    if (std::ranges::count(candidates, form, &CandidateForm::form) == 0) candidates.push_back({form, 1});
  }
  const std::vector<CandidateForm> named = candidates;
  for (const double power : plain_powers(exponent)) {
    const auto is_near = [&](const CandidateForm& other) { return std::abs(other.form.power - power) < kSamePower; };
    if (std::ranges::none_of(named, is_near)) candidates.push_back({{power, 0}, kMeasuredPowerOdds});
  }
  return candidates;
}

}  // namespace

Verdict BestForm::verdict_on(Growth bound) const {
  const auto exceeds = [&](Growth form) { return outgrows(form, bound); };
  if (exceeds(best.form)) {
    return best.noise < kHopelessNoise && std::ranges::all_of(others, exceeds) ? Verdict::kRefuted
                                                                               : Verdict::kInconclusive;
  }
  return fits_well() && std::ranges::none_of(others, exceeds) ? Verdict::kConfirmed : Verdict::kInconclusive;
}

std::optional<BestForm> find_best_form(std::span<const Sample> samples, double least_noise,
                                       std::optional<Growth> bound) {
  const auto is_usable = [](const Sample& sample) {
    return sample.x > 1 && sample.cost > 0 && std::isfinite(sample.x + sample.cost);
  };
  if (samples.size() < 3 || !std::ranges::all_of(samples, is_usable)) return std::nullopt;
  std::vector<FormEvidence> weighed;
  // Sizes that lie close together can give any slope at all.
  for (const auto& [form, odds] : candidate_forms(std::clamp(measured_exponent(samples), -20.0, 20.0), bound)) {
    weighed.push_back(evidence_for(form, samples, least_noise));
    weighed.back().log_evidence += std::log(odds);
  }
  std::ranges::stable_sort(weighed, std::greater(), &FormEvidence::log_evidence);
  BestForm result{weighed.front(), {}};
  for (const FormEvidence& other : std::span(weighed).subspan(1)) {
    if (other.log_evidence > result.best.log_evidence - std::log(kExcludingOdds)) result.others.push_back(other.form);
  }
  return result;
}

std::string forms_text(std::span<const Growth> forms, const std::string& variable) {
  std::string text;
  for (const Growth& form : forms) text += (text.empty() ? "" : " or ") + form.text(variable);
  return text;
}

}  // namespace geobound
