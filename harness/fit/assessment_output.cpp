/// Writes what `fit` found, as a table for the terminal and as JSON.
#include <fmt/format.h>

#include "geobound/harness/fit/assessment.hpp"
#include "geobound/harness/results/text_table.hpp"
#include "geobound/harness/runner/case_json.hpp"

namespace geobound {
namespace {

std::string size_text(double size) {
  return size >= 1000 && size < 1e12 ? fmt::format("{:.0f}", size) : fmt::format("{:.3g}", size);
}

std::string remedy_text(const Remedy& remedy) {
  std::vector<std::string> ways;
  if (remedy.doublings)
    ways.push_back(fmt::format("{} more doubling{}", *remedy.doublings, *remedy.doublings > 1 ? "s" : ""));
  if (remedy.repetitions) ways.push_back(fmt::format("{} times the repetitions", *remedy.repetitions));
  if (ways.empty()) return fmt::format("even {} more doublings may not decide", kMostMoreDoublings);
  return fmt::format("{} should decide", fmt::join(ways, " or "));
}

std::string remarks_on(const Assessment& assessment) {
  std::vector<std::string> remarks;
  if (!assessment.reason.empty()) remarks.push_back(assessment.reason);
  if (assessment.forms && !assessment.forms->fits_well()) remarks.emplace_back("no form fits well");
  if (assessment.remedy) remarks.push_back(remedy_text(*assessment.remedy));
  for (const CostPoint& point : assessment.points.points) {
    if (point.is_spike) remarks.push_back(fmt::format("left out a spike at {}", size_text(point.sample.x)));
  }
  if (!assessment.series.google_fit.empty()) remarks.push_back("Google Benchmark says " + assessment.series.google_fit);
  return fmt::format("{}", fmt::join(remarks, "; "));
}

/// The likeliest two forms, and the number of the rest.
std::string others_text(std::span<const Growth> others, const std::string& variable) {
  if (others.size() <= 2) return others.empty() ? "-" : forms_text(others, variable);
  return fmt::format("{} or {} more", forms_text(others.first(2), variable), others.size() - 2);
}

TextRow assessment_row(const Assessment& assessment) {
  const std::vector<CostPoint>& points = assessment.points.points;
  TextRow row{assessment.series.name, "-", "-", "-", "-"};
  // A name from a file must not break the table, or send commands to the terminal.
  std::ranges::replace_if(row[0], [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  if (!points.empty()) row[1] = size_text(points.front().sample.x) + ".." + size_text(points.back().sample.x);
  if (const auto& forms = assessment.forms) {
    row[2] = forms->best.form.text(assessment.series.variable);
    row[3] = others_text(forms->others, assessment.series.variable);
    row[4] = fmt::format("{:.2g}%", std::min(100 * forms->best.noise, 99.0));
  }
  if (assessment.verdict) row.push_back(name_of(*assessment.verdict));
  row.push_back(remarks_on(assessment));
  return row;
}

Json form_json(Growth form) { return {{"power", form.power}, {"logs", form.logs}}; }

Json points_json(const Assessment& assessment) {
  Json points = Json::array();
  for (const CostPoint& point : assessment.points.points) {
    points.push_back({{"size", point.sample.x},
                      {"cost", point.sample.cost},
                      {"least", point.least},
                      {"most", point.most},
                      {"repetitions", point.repetitions},
                      {"spike", point.is_spike},
                      {"fitted", assessment.forms ? Json(assessment.forms->best.curve.at(point.sample.x)) : Json()}});
  }
  return points;
}

Json assessment_json(const Assessment& assessment) {
  const CostSeries& series = assessment.series;
  Json json{{"name", series.name},
            {"variable", series.variable},
            {"unit", series.unit},
            {"not_excluded", Json::array()},
            {"decided", assessment.is_decided},
            {"remarks", remarks_on(assessment)},
            {"points", points_json(assessment)}};
  for (const char* key : {"best", "constant", "noise", "bound", "verdict", "more_doublings", "repetition_factor"}) {
    json[key] = nullptr;
  }
  if (const auto& forms = assessment.forms) {
    json["best"] = form_json(forms->best.form);
    json["constant"] = forms->best.curve.terms.back().coefficient;
    json["noise"] = forms->best.noise;
    for (const Growth& form : forms->others) json["not_excluded"].push_back(form_json(form));
  }
  if (assessment.bound) json["bound"] = assessment.bound->text(series.variable);
  if (assessment.verdict) json["verdict"] = name_of(*assessment.verdict);
  if (const auto& remedy = assessment.remedy) {
    if (remedy->doublings) json["more_doublings"] = *remedy->doublings;
    if (remedy->repetitions) json["repetition_factor"] = *remedy->repetitions;
  }
  return json;
}

}  // namespace

std::string assessments_text(const std::vector<Assessment>& assessments) {
  std::vector<TextRow> rows{{"series", "sizes", "best", "not excluded", "noise"}};
  if (!assessments.empty() && assessments.front().bound)
    rows[0].push_back("O(" + assessments.front().bound->text("n") + ")");
  rows[0].emplace_back("remarks");
  for (const Assessment& assessment : assessments) rows.push_back(assessment_row(assessment));
  return aligned(rows);
}

std::string assessments_json(const std::vector<Assessment>& assessments) {
  std::string text;
  for (const Assessment& assessment : assessments)
    text += (text.empty() ? "\n" : ",\n") + dump(assessment_json(assessment));
  return "[" + text + "\n]\n";
}

}  // namespace geobound
