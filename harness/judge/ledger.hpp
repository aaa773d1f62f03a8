/// The verdicts on claims, from the results of their cases.
#pragma once

#include <filesystem>
#include <functional>

#include "geobound/harness/judge/experiment.hpp"
#include "geobound/harness/judge/growth_rule.hpp"

namespace geobound {

struct SweepPoint {
  Sample sample;
  double predicted;
  std::optional<double> seconds;
  std::string case_id{};
};

struct SweepFinding {
  std::string workload;
  std::string variable;
  std::string form;  // "growth", "limit" or "tail"
  std::string prediction;
  GrowthJudgement judgement;
  std::vector<SweepPoint> points;
};

/// One bound, limit or tail of a claim. Its verdict is the worst of its sweeps'.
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
  std::string problem{};  // If it is not the claim's.
  std::string sample{};   // What the cost is called among a case's samples.
  std::string command{};  // That repeats it, but for --out.

  [[nodiscard]] Verdict expected() const { return claim->control ? Verdict::kRefuted : Verdict::kConfirmed; }

  /// A refuted claim or a confirmed control. An inconclusive verdict is no failure.
  [[nodiscard]] bool fails() const { return verdict != Verdict::kInconclusive && verdict != expected(); }
};

/// Finds a result by its case's id; null if there is none.
using ResultLookup = std::function<const CaseResult*(const std::string&)>;

std::vector<Finding> judge_claim(const Registry& registry, const Claim& claim, const ExperimentOptions& options,
                                 const ResultLookup& find);

/// Writes claims.csv, claim_sweeps.csv and claim_points.csv.
void write_ledger(const std::vector<Finding>& findings, const std::filesystem::path& folder);

std::string ledger_table(const std::vector<Finding>& findings);

}  // namespace geobound
