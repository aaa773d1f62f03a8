/// Splits a campaign into shards of about equal estimated cost.
#pragma once

#include "geobound/harness/model/campaign.hpp"

namespace geobound {

struct Shard {
  std::size_t number = 1;  // From 1.
  std::size_t count = 1;
};

/// From "2/8". Throws InputError.
Shard parse_shard(const std::string& text);

/// The positions of the shard's cases, ascending. The costliest case goes first, each to the shard with the least so
/// far (Graham 1969). Every machine gets the same split, whatever its limits on the command line.
std::vector<std::size_t> positions_in(const Shard& shard, const Registry& registry, const Campaign& campaign,
                                      const Limits& suite_limits);

}  // namespace geobound
