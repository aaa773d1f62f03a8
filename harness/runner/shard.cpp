#include "geobound/harness/runner/shard.hpp"

#include <algorithm>
#include <cmath>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/runner/estimate.hpp"

namespace geobound {

Shard parse_shard(const std::string& text) {
  constexpr std::size_t kMostShards = 10'000;
  if (const std::size_t slash = text.find('/'); slash != std::string::npos) {
    const Shard shard{parse_count(text.substr(0, slash)), parse_count(text.substr(slash + 1))};
    if (shard.number >= 1 && shard.number <= shard.count && shard.count <= kMostShards) return shard;
  }
  throw InputError(excerpt(text) + " is not a shard: I/N, with I from 1 to N, and N at most 10000");
}

std::vector<std::size_t> positions_in(const Shard& shard, const Registry& registry, const Campaign& campaign,
                                      const Limits& suite_limits) {
  // Costs are rounded to whole milliseconds. The last bits of a logarithm differ between machines, and must not change
  // the split.
  std::vector<std::pair<std::int64_t, std::size_t>> costs;
  for (const Case& spec : campaign.cases()) {
    costs.emplace_back(std::llround(1000 * estimated_seconds(registry, spec, suite_limits)), costs.size());
  }
  std::ranges::sort(costs, std::greater());
  std::vector<std::int64_t> loads(shard.count);
  std::vector<std::size_t> positions;
  for (const auto& [cost, position] : costs) {
    const auto lightest = std::ranges::min_element(loads);
    *lightest += cost;
    if (&*lightest == &loads[shard.number - 1]) positions.push_back(position);
  }
  std::ranges::sort(positions);
  return positions;
}

}  // namespace geobound
