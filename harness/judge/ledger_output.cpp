/// Writes the verdicts on claims as CSV files, and as a table for the terminal.
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/formats/output/csv_writer.hpp"
#include "geobound/harness/judge/ledger.hpp"
#include "geobound/harness/results/text_table.hpp"
#include "geobound/harness/runner/case_json.hpp"

namespace geobound {
namespace {

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json sweep_row(const SweepFinding& sweep) {
  const GrowthJudgement& judgement = sweep.judgement;
  Json row{{"form", sweep.form},
           {"prediction", sweep.prediction},
           {"verdict", name_of(judgement.verdict)},
           {"attained", or_null(judgement.attained)},
           {"reason", judgement.reason},
           {"best", sweep.best},
           {"not_excluded", sweep.not_excluded}};
  if (!sweep.points.empty()) {
    row["constant"] = sweep.form != "growth" ? 1 : sweep.points.back().sample.cost / sweep.points.back().predicted;
  }
  const auto add_estimate = [&](const std::string& name, const std::optional<Estimate>& estimate) {
    if (estimate)
      row.update({{name, estimate->value}, {name + "_low", estimate->low}, {name + "_high", estimate->high}});
  };
  add_estimate("exponent", judgement.exponent);
  add_estimate("excess", judgement.excess);
  return row;
}

}  // namespace

void write_ledger(const std::vector<Finding>& findings, const std::filesystem::path& folder) {
  CsvWriter claims({"claim", "verdict", "expected", "problem", "structure", "metric", "prediction", "attained",
                    "reason", "sample", "command", "condition", "best"});
  CsvWriter sweeps({"claim", "workload", "variable", "form", "prediction", "verdict", "attained", "constant",
                    "exponent", "exponent_low", "exponent_high", "excess", "excess_low", "excess_high", "reason",
                    "best", "not_excluded"});
  CsvWriter points({"claim", "workload", "variable", "x", "cost", "predicted", "seconds", "case"});
  for (const Finding& finding : findings) {
    claims.add({{"claim", finding.name},
                {"verdict", name_of(finding.verdict)},
                {"expected", name_of(finding.expected())},
                {"problem", finding.problem.empty() ? finding.claim->problem : finding.problem},
                {"structure", finding.structure},
                {"metric", finding.metric},
                {"prediction", finding.prediction},
                {"attained", or_null(finding.attained)},
                {"reason", finding.reason},
                {"sample", finding.sample},
                {"command", finding.command},
                {"condition", finding.condition},
                {"best", finding.best}});
    for (const SweepFinding& sweep : finding.sweeps) {
      Json row = sweep_row(sweep);
      row.update({{"claim", finding.name}, {"workload", sweep.workload}, {"variable", sweep.variable}});
      sweeps.add(row);
      for (const auto& [sample, predicted, seconds, case_id] : sweep.points) {
        row.update({{"x", sample.x},
                    {"cost", sample.cost},
                    {"predicted", predicted},
                    {"seconds", or_null(seconds)},
                    {"case", case_id}});
        points.add(row);
      }
    }
  }
  write_atomically(folder / "claim_points.csv", points.text());
  write_atomically(folder / "claim_sweeps.csv", sweeps.text());
  // claims.csv comes last, because a reader that finds it assumes that the other two files are there.
  write_atomically(folder / "claims.csv", claims.text());
}

std::string ledger_table(const std::vector<Finding>& findings) {
  std::vector<TextRow> rows{{"claim", "prediction", "best form", "verdict", "attained", "reason"}};
  for (const Finding& finding : findings) {
    std::string verdict = name_of(finding.verdict);
    if (finding.claim->control) verdict += " (control)";
    if (finding.fails()) verdict += " UNEXPECTED";
    std::string attained;
    if (finding.attained) attained = *finding.attained ? "yes" : "no";
    const std::string condition = finding.condition.empty() ? "" : ", for " + finding.condition;
    rows.push_back({finding.name, finding.prediction + condition, finding.best, verdict, attained, finding.reason});
  }
  return aligned(rows);
}

}  // namespace geobound
