/// Joins the results of shards into one run. Each shard's results.json records which part of the campaign it holds.
#pragma once

#include "geobound/harness/results/stored_run.hpp"
#include "geobound/harness/runner/shard.hpp"
#include "geobound/harness/suites/suite.hpp"

namespace geobound {

/// The heading of results.json for a whole suite. Its campaign also records the outside programs that have cases, and
/// the declared claims, if there are any.
Json suite_heading(const Suite& suite, const std::string& command);

/// The heading of results.json for the shard with the cases at `positions`. It holds all that join_shards() needs.
Json shard_heading(const Suite& suite, const Shard& shard, std::span<const std::size_t> positions,
                   const std::string& command);

/// The joined results, with the claims to judge from them. The pictures are in the folder `first_shard`.
struct MergedRun {
  StoredRun run;
  std::vector<std::string> claims;
  ExperimentOptions experiments;
  std::filesystem::path first_shard;
  std::string suite_file{};  // These two are as in Suite.
  std::string declarations{};
};

/// Throws InputError unless the folders are exactly the shards of one campaign, all finished and from the same build.
/// If they ran on several types of machine, each result records its type in CaseResult::machine.
MergedRun join_shards(const std::vector<std::string>& folders, const std::string& command);

}  // namespace geobound
