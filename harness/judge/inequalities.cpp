#include "geobound/harness/judge/inequalities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "geobound/harness/judge/statistics.hpp"

namespace geobound {
namespace {

/// The largest chance that a true statement is refuted on one sweep. It is divided equally among the sweep's
/// comparisons (Bonferroni's correction): with 10 sizes, each mean is tested at 0.5%.
constexpr double kRisk = 0.05;

/// A value of the shape, once for each seed. With a single seed there is one value: the largest over the case's inputs.
std::vector<double> values_named(const Measurement& build, const std::string& name) {
  if (build.samples.contains(name)) return build.samples.at(name);
  return build.shape.contains(name) ? std::vector{build.shape.at(name)} : std::vector<double>{};
}

/// Sets the verdict to refuted. The reason of the first refutation is kept.
void refute_once(GrowthJudgement& judgement, std::string reason) {
  if (std::exchange(judgement.verdict, Verdict::kRefuted) != Verdict::kRefuted) judgement.reason = std::move(reason);
}

void confirm_unless_refuted(SweepFinding& finding, std::string reason) {
  if (finding.judgement.verdict == Verdict::kRefuted) return;
  finding.judgement.verdict = finding.points.empty() ? Verdict::kInconclusive : Verdict::kConfirmed;
  finding.judgement.reason = finding.points.empty() ? "no run measured it" : std::move(reason);
}

/// The least λ, in steps of 0.01 and at most 1,000, at which the tail bound is below this probability.
double lambda_below(const Tail& tail, double n, double probability) {
  constexpr int kLast = 100'000;
  int hundredths = 0;
  while (hundredths < kLast && tail.probability(n, hundredths / 100.0) >= probability) ++hundredths;
  return hundredths / 100.0;
}

double share_above(std::span<const double> values, double threshold) {
  const auto above = std::ranges::count_if(values, [&](double value) { return value > threshold; });
  return static_cast<double>(above) / static_cast<double>(values.size());
}

/// The points of the report's plot: the share of seeds above each λ, and the bound there. There is a point for each
/// value seen, and a grid from where the bound drops below 1 to where it predicts a tenth of one seed.
std::vector<SweepPoint> tail_curve(const Tail& tail, double n, std::span<const double> values) {
  constexpr int kSteps = 20;
  const double start = lambda_below(tail, n, 1);
  const double end = lambda_below(tail, n, 0.1 / static_cast<double>(values.size()));
  std::map<double, double> shares{{0, share_above(values, 0)}};
  for (int step = 0; step <= kSteps; ++step) {
    const double lambda = start + (end - start) * step / kSteps;
    shares[lambda] = share_above(values, lambda * tail.unit(n));
  }
  for (const double value : values) shares[value / tail.unit(n)] = share_above(values, value);
  std::vector<SweepPoint> points;
  points.reserve(shares.size());
  for (const auto& [lambda, share] : shares) {
    points.push_back({{lambda, share}, std::min(1.0, tail.probability(n, lambda)), {}});
  }
  return points;
}

}  // namespace

void check_limit(std::span<const Observation> observations, const Limit& limit, SweepFinding& finding) {
  GrowthJudgement& judgement = finding.judgement;
  double highest_mean = 0;
  for (const auto& [x, n, build, case_id] : observations) {
    const std::vector<double> values = values_named(*build, limit.key());
    const std::vector<double> arguments = limit.of.empty() ? std::vector{n} : values_named(*build, limit.of);
    if (values.empty() || arguments.empty()) continue;
    const double worst = std::ranges::max(values);
    const double most = limit.at_most(std::ranges::min(arguments));
    const Estimate seen = limit.in_expectation ? estimate_mean(values, kRisk / static_cast<double>(observations.size()))
                                               : Estimate{worst, worst, worst};
    finding.points.push_back({{x, seen.value}, most, {}, case_id});
    highest_mean = std::max(highest_mean, seen.value / most);
    // Shapes are mostly whole numbers, so a value attains a plain limit if one more would break it.
    const bool attained = limit.in_expectation ? seen.high >= most : worst + 1 > most;
    judgement.attained = judgement.attained.value_or(false) || attained;
    if (seen.low > most) refute_once(judgement, fmt::format("{:.6g} at n = {}, above {:.6g}", seen.value, n, most));
  }
  confirm_unless_refuted(finding, limit.in_expectation
                                      ? fmt::format("the mean reaches at most {:.0f}% of it", 100 * highest_mean)
                                      : "holds in every run");
}

void check_tail(std::span<const Observation> observations, const Tail& tail, SweepFinding& finding) {
  double largest = 0;
  const Observation* last = nullptr;
  for (const Observation& observation : observations) {
    std::vector<double> values = values_named(*observation.build, tail.name);
    std::ranges::sort(values, std::greater<>());
    const double risk = kRisk / static_cast<double>(observations.size() * values.size());
    for (std::size_t hits = 1; hits <= values.size(); ++hits) {
      const double lambda = values[hits - 1] / tail.unit(observation.n);
      const double bound = tail.probability(observation.n, lambda);
      largest = std::max(largest, lambda);
      if (bound >= 1 || least_probability(hits, values.size(), risk) <= bound) continue;
      refute_once(finding.judgement,
                  fmt::format("at n = {}, {} of {} seeds reach λ = {:.1f}, where the bound is {:.1e}", observation.n,
                              std::ranges::count_if(values, [&](double value) { return value >= values[hits - 1]; }),
                              values.size(), lambda, bound));
    }
    if (!values.empty()) last = &observation;
  }
  if (last == nullptr) return confirm_unless_refuted(finding, "");
  finding.points = tail_curve(tail, last->n, values_named(*last->build, tail.name));
  confirm_unless_refuted(
      finding, fmt::format("no seed passes λ = {:.1f}; at n = {} the bound says nothing below {:.1f}", largest, last->n,
                           lambda_below(tail, last->n, 1)));
}

}  // namespace geobound
