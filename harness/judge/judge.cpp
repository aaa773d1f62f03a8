/// Judges a claim: collects the measured costs of each sweep, has each sweep judged, and combines the verdicts.
#include <fmt/format.h>

#include <algorithm>

#include "geobound/harness/judge/best_form.hpp"
#include "geobound/harness/judge/inequalities.hpp"
#include "geobound/harness/judge/statistics.hpp"

namespace geobound {
namespace {

std::string metric_text(const Bound& bound) {
  if (bound.metric == Metric::kShape) return bound.unit.empty() ? bound.name : bound.unit;
  if (bound.metric == Metric::kSolveOperations) return "operations per solve";
  return bound.metric == Metric::kBytes ? "bytes" : "operations per " + name_of(phase_of(bound.metric));
}

std::string sample_name(const Bound& bound) {
  if (bound.metric == Metric::kShape) return bound.shape.empty() ? bound.name : bound.shape;
  return bound.metric == Metric::kBytes ? "bytes" : "operations";
}

/// The cost that a bound is about: the mean over the seeds if there are several, and zero if it was not measured.
double cost_of(const Measurement& measurement, const Bound& bound) {
  const std::string sampled = sample_name(bound);
  if (measurement.samples.contains(sampled)) return mean_of(measurement.samples.at(sampled));
  if (bound.metric == Metric::kShape) return measurement.shape.contains(sampled) ? measurement.shape.at(sampled) : 0;
  if (bound.metric == Metric::kBytes) return static_cast<double>(measurement.bytes.value_or(0));
  return measurement.operations.value_or(0);
}

/// The measurement of one phase of a case. Null unless the phase ran to its end and its answers were right.
const Measurement* usable(const ResultLookup& find, const Case& spec, Phase phase) {
  const CaseResult* result = find(spec.id());
  const Measurement* measurement = result != nullptr ? result->find(phase) : nullptr;
  return measurement != nullptr && measurement->status == Status::kOk ? measurement : nullptr;
}

/// Makes the verdict inconclusive if any case of the sweep gave a wrong answer or crashed. A case that ran out of time
/// or memory is harmless: it only makes the sweep shorter.
void discredit_if_faulty(const ResultLookup& find, const Sweep& sweep, GrowthJudgement& judgement) {
  for (const Case& spec : sweep.cases) {
    const CaseResult* result = find(spec.id());
    for (const Status status : {Status::kWrong, Status::kCrashed}) {
      if (result == nullptr || !result->has(status)) continue;
      judgement = {};
      judgement.reason = fmt::format("the case with n = {} has the status {}", spec.n, name_of(status));
      return;
    }
  }
}

/// The value of the sweep's variable in one case: the setting, the output size k, or n. `spec` must be an element of
/// sweep.cases, not a copy.
double position_of(const Case& spec, const Sweep& sweep, double k) {
  if (!sweep.settings.empty()) return sweep.settings[&spec - sweep.cases.data()];
  return sweep.variable == "k" ? k : static_cast<double>(spec.n);
}

/// The form is that of the whole cost. Where the output grows with n, the form is marked as including it.
void name_best_form(const Sweep& sweep, SweepFinding& finding) {
  std::vector<Sample> samples;
  for (const SweepPoint& point : finding.points) {
    if (point.sample.x >= 2) samples.push_back(point.sample);
  }
  std::ranges::stable_sort(samples, {}, &Sample::x);
  const std::optional<BestForm> forms = find_best_form(samples);
  if (!forms) return;
  if (!forms->fits_well()) {
    finding.best = "none fits";
    return;
  }
  const auto output_factor = [&](const SweepPoint& point) {
    return point.predicted / sweep.prediction.at(point.sample.x);
  };
  const bool output_grows = output_factor(finding.points.back()) > 2 * output_factor(finding.points.front());
  finding.best = forms->best.form.text(sweep.variable) + (output_grows ? " (with k)" : "");
  finding.not_excluded = forms_text(forms->others, sweep.variable);
}

SweepFinding judge_sweep(const Sweep& sweep, const Bound& bound, const ResultLookup& find) {
  SweepFinding finding{sweep.workload, sweep.variable, "growth", sweep.prediction.text(sweep.variable), {}, {}};
  const bool allows_for_output = bound.per_output && sweep.variable == "n";
  if (allows_for_output) finding.prediction = prediction_text(bound);
  std::vector<Sample> samples;
  std::optional<std::string> timed_on;
  for (const Case& spec : sweep.cases) {
    const Measurement* measurement = usable(find, spec, spec.phases.back());
    if (measurement == nullptr) continue;
    double k = measurement->counted_k.value_or(0);
    double cost = cost_of(*measurement, bound);
    std::optional<double> seconds;
    if (bound.metric != Metric::kBytes && bound.metric != Metric::kShape) seconds = measurement->unit_seconds();
    // For a problem with queries, a whole run is the build and all queries, so the means for one query are scaled up.
    if (const Measurement* build = usable(find, spec, Phase::kBuild);
        build != nullptr && bound.metric == Metric::kSolveOperations) {
      const auto queries = static_cast<double>(spec.queries);
      k *= queries;
      cost = cost_of(*build, bound) + queries * cost;
      seconds = build->unit_seconds() + queries * measurement->unit_seconds();
    }
    // Times from different types of machine cannot be compared, so only those from the sweep's first type are plotted.
    if (!timed_on) timed_on = find(spec.id())->machine;
    if (timed_on != find(spec.id())->machine) seconds.reset();
    const double x = position_of(spec, sweep, k);
    const double without_output = sweep.prediction.at(x);
    const double predicted = without_output + (allows_for_output ? k * bound.per_output->at(x) : 0);
    // The rule knows no k, so it gets the cost scaled down by the share of the prediction that is due to the output.
    samples.push_back({x, cost * (without_output / predicted)});
    finding.points.push_back({{x, cost}, predicted, seconds, spec.id()});
  }
  finding.judgement = judge_growth(samples, sweep.prediction);
  name_best_form(sweep, finding);
  discredit_if_faulty(find, sweep, finding.judgement);
  return finding;
}

std::vector<Observation> builds_of(const Sweep& sweep, const ResultLookup& find) {
  std::vector<Observation> observations;
  for (const Case& spec : sweep.cases) {
    const auto n = static_cast<double>(spec.n);
    const Measurement* build = usable(find, spec, spec.phases.front());
    if (build != nullptr) observations.push_back({position_of(spec, sweep, spec.k.value_or(0)), n, build, spec.id()});
  }
  return observations;
}

SweepFinding judge_sweep(const Sweep& sweep, const Limit& limit, const ResultLookup& find) {
  SweepFinding finding{sweep.workload, sweep.variable, "limit", prediction_text(limit), {}, {}};
  check_limit(builds_of(sweep, find), limit, finding);
  discredit_if_faulty(find, sweep, finding.judgement);
  return finding;
}

SweepFinding judge_sweep(const Sweep& sweep, const Tail& tail, const ResultLookup& find) {
  SweepFinding finding{sweep.workload, "λ", "tail", tail.text, {}, {}};
  check_tail(builds_of(sweep, find), tail, finding);
  discredit_if_faulty(find, sweep, finding.judgement);
  return finding;
}

/// Some sweeps are too noisy for the fit to decide. Such a sweep is confirmed if a confirmed sweep of the same bound
/// costs more at all the larger sizes, and pulls further ahead: a cost that stays below an O(f) cost is O(f) too. For
/// example, the queries of the 3D range tree on `squares` are confirmed by the costlier ones on `flat`.
void confirm_dominated(std::vector<SweepFinding>& sweeps) {
  const auto samples = [](const SweepFinding& sweep) {
    std::vector<Sample> all(sweep.points.size());
    std::ranges::transform(sweep.points, all.begin(), [](const SweepPoint& point) {
      return Sample{point.sample.x, point.sample.cost / point.predicted};
    });
    return all;
  };
  for (SweepFinding& open : sweeps) {
    for (const SweepFinding& other : sweeps) {
      const bool may_rest = open.judgement.verdict == Verdict::kInconclusive && open.judgement.excess &&
                            other.judgement.verdict == Verdict::kConfirmed && open.variable == other.variable;
      if (!may_rest || !stays_below(samples(open), samples(other))) continue;
      open.judgement.verdict = Verdict::kConfirmed;
      open.judgement.reason = "undecided alone, but it costs less than " + other.workload + " and falls further behind";
    }
  }
}

/// Gives the finding the verdict and the reason of its worst sweep. Among sweeps with equal verdicts it prefers one
/// over n, and then one that attains the bound, so a bound counts as attained if any workload attains it.
void conclude(Finding& finding, bool must_be_attained) {
  const auto weight = [](const SweepFinding& sweep) {
    const bool over_n = sweep.variable == "n";
    const std::optional<bool> attained = sweep.judgement.attained;
    return std::tuple(sweep.judgement.verdict, over_n, attained == true, !attained.has_value());
  };
  const auto decisive = std::ranges::max_element(finding.sweeps, {}, weight);
  if (decisive == finding.sweeps.end()) {
    finding.verdict = Verdict::kInconclusive;
    finding.reason = "the claim names no workload";
    return;
  }
  finding.verdict = decisive->judgement.verdict;
  finding.best = decisive->best + (decisive->not_excluded.empty() ? "" : "?");
  finding.reason = fmt::format("{}, over {}: {}", decisive->workload, decisive->variable, decisive->judgement.reason);
  if (finding.verdict != Verdict::kConfirmed) return;
  finding.attained = decisive->judgement.attained;
  if (must_be_attained && finding.attained != true) {
    finding.verdict = finding.attained.has_value() ? Verdict::kRefuted : Verdict::kInconclusive;
    finding.reason = "the bound holds, but must also be attained; " + finding.reason;
  }
}

}  // namespace

std::vector<Finding> judge_claim(const Registry& registry, const Claim& claim, const ExperimentOptions& options,
                                 const ResultLookup& find) {
  std::vector<Finding> findings;
  // The sweeps on which limits are checked: for each workload and variable, the first that uses the claim's structure.
  std::map<std::pair<std::string, std::string>, Sweep> all_sweeps;
  for (const Bound& bound : claim.bounds) {
    Finding finding{row_name(claim, bound.name), &claim, bound.structure.empty() ? claim.structure : bound.structure,
                    metric_text(bound), prediction_text(bound)};
    finding.problem = bound.problem;
    finding.sample = sample_name(bound);
    finding.condition = bound.condition;
    for (const Sweep& sweep : sweeps_for(registry, claim, bound, options)) {
      finding.sweeps.push_back(judge_sweep(sweep, bound, find));
      if (finding.structure == claim.structure) all_sweeps.emplace(std::pair(sweep.workload, sweep.variable), sweep);
    }
    confirm_dominated(finding.sweeps);
    conclude(finding, bound.must_be_attained);
    findings.push_back(std::move(finding));
  }
  for (const Limit& limit : claim.limits) {
    Finding finding{row_name(claim, limit.name), &claim, claim.structure, limit.key(), prediction_text(limit)};
    finding.sample = limit.key();
    for (const auto& [key, sweep] : all_sweeps) finding.sweeps.push_back(judge_sweep(sweep, limit, find));
    conclude(finding, false);
    findings.push_back(std::move(finding));
  }
  for (const Tail& tail : claim.tails) {
    Finding finding{row_name(claim, tail.name), &claim, claim.structure, tail.name, tail.text};
    for (const Sweep& sweep : sweeps_for(registry, claim, tail, options)) {
      finding.sweeps.push_back(judge_sweep(sweep, tail, find));
    }
    conclude(finding, false);
    findings.push_back(std::move(finding));
  }
  for (Finding& finding : findings) {
    finding.command = fmt::format("geobound reproduce {} --suite {} --seed {} --threads {}", claim.id,
                                  options.tier == Tier::kQuick ? "quick" : "full", options.seed, options.threads);
  }
  return findings;
}

}  // namespace geobound
