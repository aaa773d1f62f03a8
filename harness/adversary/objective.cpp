#include "geobound/harness/adversary/objective.hpp"

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/judge/experiment.hpp"
#include "geobound/harness/model/formula.hpp"

namespace geobound {
namespace {

/// The first bound, in any claim, on how the cost of this structure's queries grows with n. If a phase is given, the
/// bound must be about that phase. Null if there is none.
const Bound* claimed_for_queries(const Registry& registry, const Problem& problem, const Structure& structure,
                                 std::optional<Phase> phase) {
  const auto own_or = [](const std::string& own, const std::string& shared) { return own.empty() ? shared : own; };
  for (const Claim& claim : registry.claims()) {
    for (const Bound& bound : claim.bounds) {
      const bool is_on_queries = bound.metric == Metric::kReportOperations || bound.metric == Metric::kCountOperations;
      if (is_on_queries && !bound.setting && phase_of(bound.metric) == phase.value_or(phase_of(bound.metric)) &&
          own_or(bound.problem, claim.problem) == problem.name &&
          own_or(bound.structure, claim.structure) == structure.info.name) {
        return &bound;
      }
    }
  }
  return nullptr;
}

std::string without_remark(const std::string& bound) { return bound.substr(0, bound.find(',')); }

/// Adapts a bound to the phase: "log n + k" becomes "log n" for counting, which should not depend on the output size,
/// and "log n" becomes "log n + k" for reporting, which must write k ids.
std::string query_bound(std::string bound, Phase phase) {
  const std::string output = " + k";
  if (phase == Phase::kCount && bound.ends_with(output)) bound.resize(bound.size() - output.size());
  return phase == Phase::kReport && bound.find('k') == std::string::npos ? bound + output : bound;
}

}  // namespace

Objective::Objective(const Registry& registry, const Problem& problem, Structure structure, std::optional<Phase> phase,
                     const std::string& bound, std::uint64_t seed)
    : structure_(std::move(structure)), seed_(seed), bound_(bound) {
  const StructureInfo& info = structure_.info;
  if (!structure_.counts_operations) throw InputError(info.name + " counts no operations, so it has no adversary");
  const Bound* claimed = claimed_for_queries(registry, problem, structure_, phase);
  phase_ = claimed != nullptr ? phase_of(claimed->metric)
                              : phase.value_or(problem.is_one_shot() ? Phase::kSolve : Phase::kReport);
  asks_queries_ = !problem.is_one_shot() && phase_ != Phase::kBuild;
  if (asks_queries_ && structure_.offline) {
    throw InputError(info.name + " sweeps over a whole batch, so its queries have no cost of their own");
  }
  if (bound.empty() && asks_queries_) {
    bound_ = query_bound(claimed != nullptr ? claimed->growth.text("n") : without_remark(info.query), phase_);
  } else if (bound.empty()) {
    bound_ = without_remark(info.build);
    if (problem.is_one_shot() && !info.query.empty()) bound_ += " + n (" + without_remark(info.query) + ")";
  }
  if (evaluate_bound(bound_, 2, 1).value_or(0) <= 0) {
    throw InputError(excerpt(bound_) + " is no bound in n and k; give one such as --bound 'log^2 n + k'");
  }
}

double Objective::predicted(const Dataset& dataset, double k) const {
  return std::max(1.0, evaluate_bound(bound_, static_cast<double>(dataset.object_count()), k).value_or(1));
}

Score Objective::score(const Dataset& dataset) const {
  OperationCounter build;
  const auto index =
      structure_.build(dataset, {seed_, phase_ == Phase::kCount ? Output::kCounted : Output::kDropped}, &build);
  Score score{.effort = static_cast<double>(build.work())};
  if (!asks_queries_) {
    if (const auto* solution = dynamic_cast<const Solution*>(index.get()))
      score.k = solution->output_size().value_or(0);
    score.operations = score.effort;
    score.ratio = score.operations / predicted(dataset, score.k);
    return score;
  }
  const auto queries = static_cast<double>(dataset.query_count());
  AnswerList answers;
  for (std::size_t query = 0; query < dataset.query_count(); ++query) {
    OperationCounter ops;
    std::size_t k = 0;
    if (phase_ == Phase::kCount) {
      index->count(query, {&k, 1}, &ops);
    } else {
      answers.clear();
      index->report(query, query + 1, answers, &ops);
      k = answers.id_count();
    }
    const auto work = static_cast<double>(ops.work());
    score.query_ratios.push_back(work / predicted(dataset, static_cast<double>(k)));
    score.ratio += score.query_ratios.back() / queries;
    score.operations += work / queries;
    score.k += static_cast<double>(k) / queries;
    score.effort += work;
  }
  return score;
}

}  // namespace geobound
