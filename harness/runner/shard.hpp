/// Splits a campaign into shards: parts of about equal estimated cost, which can run on different machines.
#pragma once

#include "geobound/harness/model/campaign.hpp"

namespace geobound {

struct Shard {
  std::size_t number = 1;  // From 1.
  std::size_t count = 1;
};

/// Parses text such as "2/8", the second of eight shards. Throws InputError if it is malformed.
Shard parse_shard(const std::string& text);

/// The positions in the campaign of the shard's cases, ascending. The split uses the longest-processing-time rule
/// (Graham 1969): take the cases by falling cost, and give each to the shard with the least load so far. Pass the
/// suite's own limits, not those of the command line, so that every machine computes the same split.
std::vector<std::size_t> positions_in(const Shard& shard, const Registry& registry, const Campaign& campaign,
                                      const Limits& suite_limits);

}  // namespace geobound
