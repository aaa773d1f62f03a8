/// The option --dry-run: lists the cases of a campaign with their estimated times.
#include <fmt/format.h>

#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/results/text_table.hpp"
#include "geobound/harness/runner/estimate.hpp"

namespace geobound {

std::string dry_run_text(const Registry& registry, const Campaign& campaign, const Limits& limits) {
  std::vector<TextRow> rows{{"estimate", "phases", "case"}};
  double total = 0;
  for (const Case& spec : campaign.cases()) {
    const double seconds = estimated_seconds(registry, spec, limits);
    std::vector<std::string> phases(spec.phases.size());
    std::ranges::transform(spec.phases, phases.begin(), [](Phase phase) { return name_of(phase); });
    rows.push_back({format_seconds(seconds), fmt::format("{}", fmt::join(phases, ",")),
                    spec.id() + (spec.skip_reason.empty() ? "" : ", skipped: " + spec.skip_reason)});
    total += seconds;
  }
  const std::string duration =
      total < 100 ? fmt::format("{:.0f} s", std::ceil(total)) : fmt::format("{:.0f} min", total / 60);
  return aligned(rows) +
         fmt::format("{} cases, estimated at {} without the report\n", campaign.cases().size(), duration);
}

}  // namespace geobound
