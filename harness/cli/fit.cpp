/// The command `fit`: finds how somebody's measured costs grow.
#include <fmt/format.h>

#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/fit/assessment.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/model/formula.hpp"
#include "geobound/harness/results/report_launcher.hpp"

namespace geobound {
namespace {

constexpr std::size_t kMostPlottedSeries = 24;

Growth bound_to_fit(const std::string& text) {
  const std::optional<Growth> bound = parse_growth(text);
  if (!bound || std::abs(bound->power) > 20 || bound->logs < -20 || bound->logs > 20) {
    throw InputError("--bound: cannot read " + excerpt(text) +
                     "; write it like 'n log^2 n', 'sqrt n', 'n^1.5', 'n^(2/3)' or '1'");
  }
  if (evaluate_bound(text, 2, 0) != evaluate_bound(text, 2, 1))
    warn("--bound: the measurements have no k, so the verdict holds only if k is the same at all sizes");
  return *bound;
}

}  // namespace

int fit(const FitRequest& request) {
  std::optional<Growth> bound;
  if (request.bound) bound = bound_to_fit(*request.bound);
  std::vector<CostSeries> all = read_series(request.input, request.choice);
  if (std::ranges::all_of(all, [](const CostSeries& series) { return series.costs.empty(); }))
    throw InputError(request.input + ": holds no measurement with a size and a cost");
  const std::string example = all.front().name;
  std::erase_if(all, [&](const CostSeries& series) { return series.name.find(request.match) == std::string::npos; });
  if (all.empty())
    throw InputError("--match: no name contains " + excerpt(request.match) + "; the first is " + excerpt(example));
  if (!request.plot.empty() && all.size() > kMostPlottedSeries)
    throw InputError(
        fmt::format("--plot: {} series are too many; choose up to {} with --match", all.size(), kMostPlottedSeries));

  std::vector<Assessment> assessments;
  assessments.reserve(all.size());
  for (CostSeries& series : all) assessments.push_back(assess(std::move(series), bound));
  fmt::print("{}", request.json ? assessments_json(assessments) : assessments_text(assessments));
  std::fflush(stdout);
  if (!request.plot.empty()) draw_fits(assessments_json(assessments), request.plot);
  const auto is_refuted = [](const Assessment& assessment) { return assessment.verdict == Verdict::kRefuted; };
  return std::ranges::any_of(assessments, is_refuted) ? kExitFailedCheck : kExitDone;
}

}  // namespace geobound
