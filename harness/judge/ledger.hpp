/// The ledger is the list of verdicts on claims. This file judges a claim from the results of its cases, and writes the
/// ledger.
#pragma once

#include <filesystem>
#include <functional>

#include "geobound/harness/judge/experiment.hpp"
#include "geobound/harness/judge/growth_rule.hpp"

namespace geobound {

/// One point of a plot: what was measured, and what was predicted there. For a tail, x is λ and the cost is a share of
/// the seeds.
struct SweepPoint {
  Sample sample;
  double predicted;
  std::optional<double> seconds;
  std::string case_id{};
};

/// The verdict on one sweep, with the points that it rests on.
struct SweepFinding {
  std::string workload;
  std::string variable;
  std::string form;  // "growth", "limit" or "tail"
  std::string prediction;
  GrowthJudgement judgement;
  std::vector<SweepPoint> points;
  std::string best{};          // For a growth rate, the form that explains the costs best, such as "n log n".
  std::string not_excluded{};  // The other forms that the costs allow. Neither has a say in the verdict.
};

/// The verdict on one bound, limit or tail of a claim. It is the worst verdict among its sweeps.
struct Finding {
  std::string name;
  const Claim* claim;
  std::string structure;
  std::string metric;
  std::string prediction;
  std::vector<SweepFinding> sweeps{};
  Verdict verdict = Verdict::kConfirmed;
  std::optional<bool> attained{};
  std::string reason{};
  std::string problem{};    // Empty, unless the bound names a problem of its own.
  std::string sample{};     // The key of this cost in Measurement::samples.
  std::string command{};    // The command line that repeats the experiment, without its --out.
  std::string condition{};  // Empty, unless the bound holds only on some inputs.
  std::string best{};       // The best form of the sweep that decided, with a question mark if it allows others.

  [[nodiscard]] Verdict expected() const { return claim->control ? Verdict::kRefuted : Verdict::kConfirmed; }

  /// True for a refuted claim, and for a confirmed control. An inconclusive verdict is not a failure.
  [[nodiscard]] bool fails() const { return verdict != Verdict::kInconclusive && verdict != expected(); }
};

/// Finds a result by its case's id; null if there is none.
using ResultLookup = std::function<const CaseResult*(const std::string&)>;

/// A finding for each bound, limit and tail of the claim. `options` must be those that plan_claim was given, since the
/// cases are looked up by id. The findings point to `claim`, which must outlive them.
std::vector<Finding> judge_claim(const Registry& registry, const Claim& claim, const ExperimentOptions& options,
                                 const ResultLookup& find);

/// Writes claims.csv, claim_sweeps.csv and claim_points.csv.
void write_ledger(const std::vector<Finding>& findings, const std::filesystem::path& folder);

/// The findings as a table for the terminal.
std::string ledger_table(const std::vector<Finding>& findings);

}  // namespace geobound
