/// What a shard records of its campaign, and the whole run that all shards give together.
#pragma once

#include "geobound/harness/results/stored_run.hpp"
#include "geobound/harness/runner/shard.hpp"
#include "geobound/harness/suites/suite.hpp"

namespace geobound {

/// The heading of the shard that has the cases at `positions`.
Json shard_heading(const Suite& suite, const Shard& shard, std::span<const std::size_t> positions,
                   const std::string& command);

struct MergedRun {
  StoredRun run;
  std::vector<std::string> claims;
  ExperimentOptions experiments;
  std::filesystem::path first_shard;
};

/// Throws InputError unless the folders are all shards of one campaign and build, each once and finished. If they come
/// from several types of machine, each case names its own.
MergedRun join_shards(const std::vector<std::string>& folders, const std::string& command);

}  // namespace geobound
