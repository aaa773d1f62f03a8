#include "geobound/harness/suites/shards.hpp"

#include <fmt/format.h>

#include <set>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/outside/declaration.hpp"
#include "geobound/harness/results/machine.hpp"
#include "geobound/harness/results/result_folder.hpp"
#include "geobound/harness/runner/settings.hpp"

namespace geobound {
namespace {

struct StoredShard {
  std::string folder;
  StoredRun run;

  [[nodiscard]] const Json& campaign() const { return run.heading.at("campaign"); }
  [[nodiscard]] const Json& shard() const { return campaign().at("shard"); }
  [[nodiscard]] const Json& context() const { return run.heading.at("context"); }
};

void check_alike(const StoredShard& first, const StoredShard& other) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(other.folder + ": " + cause + " than " + first.folder);
  };
  if (other.campaign().at("digest") != first.campaign().at("digest")) refuse("holds another campaign");
  if (other.campaign().value("programs", Json()) != first.campaign().value("programs", Json()))
    refuse("was measured with another version of an outside program");
  if (other.campaign().value("declarations", "") != first.campaign().value("declarations", ""))
    refuse("declares other claims");
  if (other.shard().at("count") != first.shard().at("count")) refuse("was split into another number of shards");
  for (const std::string key : {"commit", "compiler", "flags"}) {
    if (other.context().at(key) != first.context().at(key)) refuse("was built with another value of '" + key + "'");
  }
}

/// Reads the shards, keyed by their numbers. Throws InputError if one is missing, repeated or of another campaign.
std::map<std::size_t, StoredShard> read_all_shards(const std::vector<std::string>& folders) {
  std::map<std::size_t, StoredShard> shards;
  for (const std::string& folder : folders) {
    StoredShard next{folder, read_stored_run(folder)};
    if (!next.campaign().contains("shard")) throw InputError(folder + ": is no shard; `run --shard I/N` makes one");
    if (!shards.empty()) check_alike(shards.begin()->second, next);
    const std::size_t number = next.shard().at("number");
    if (shards.contains(number)) {
      throw InputError(
          fmt::format("{}: shard {} is repeated; {} holds it too", folder, number, shards.at(number).folder));
    }
    shards.emplace(number, std::move(next));
  }
  if (shards.empty()) throw InputError("there are no shards to merge");
  const std::size_t count = shards.begin()->second.shard().at("count");
  std::vector<std::string> missing;
  for (std::size_t number = 1; number <= count && missing.size() < 20; ++number) {
    if (!shards.contains(number)) missing.push_back(fmt::format("{}/{}", number, count));
  }
  if (!missing.empty()) throw InputError(fmt::format("missing shards: {}", fmt::join(missing, ", ")));
  return shards;
}

/// Puts each result of the shard at its position in the whole campaign. A shard runs its cases in order, so its i-th
/// distinct case belongs at positions[i]. If a case was run twice, the later result replaces the earlier.
void place_results(const StoredShard& stored, const std::string& machine, std::map<std::size_t, CaseResult>& placed) {
  const std::vector<std::size_t> positions = stored.shard().at("positions");
  std::map<std::string, std::size_t> turns;
  for (const CaseResult& result : stored.run.results) {
    const std::size_t turn = turns.emplace(result.spec.id(), turns.size()).first->second;
    if (turn < positions.size()) (placed[positions[turn]] = result).machine = machine;
  }
  if (turns.size() != positions.size()) {
    throw InputError(fmt::format("{}: the shard is unfinished, with {} of {} cases; its command resumes it",
                                 stored.folder, turns.size(), positions.size()));
  }
}

MergedRun joined(const std::map<std::size_t, StoredShard>& shards, const std::string& command) {
  std::set<std::string> machines;
  for (const auto& [number, stored] : shards) machines.insert(machine_type(stored.context()));
  std::map<std::size_t, CaseResult> placed;
  for (const auto& [number, stored] : shards)
    place_results(stored, machines.size() > 1 ? machine_type(stored.context()) : "", placed);

  const StoredShard& first = shards.begin()->second;
  const Json& shard = first.shard();
  if (placed.size() != shard.at("all_cases"))
    throw InputError("the shards overlap: they were split by different programs");
  MergedRun merged{{first.run.heading, {}},
                   shard.at("claims"),
                   {parse_tier(shard.at("sizes")), shard.at("seed"), shard.at("threads")},
                   first.folder,
                   first.campaign().value("suite_file", ""),
                   first.campaign().value("declarations", "")};
  for (auto& [position, result] : placed) merged.run.results.push_back(std::move(result));
  merged.run.heading["campaign"].erase("shard");
  merged.run.heading["campaign"]["cases"] = placed.size();
  Json& context = merged.run.heading["context"];
  context["command"] = fmt::format("{} (and likewise each other shard); {}", context.value("command", ""), command);
  if (machines.size() > 1) context["cpu"] = fmt::format("{}", fmt::join(machines, "; "));
  return merged;
}

}  // namespace

Json suite_heading(const Suite& suite, const std::string& command) {
  Json heading = heading_of(suite.campaign, command);
  Json& campaign = heading["campaign"];
  for (const OutsideProgram& program : suite.programs) {
    const auto runs_it = [&](const Case& spec) {
      return spec.problem == program.problem && spec.structure == program.name;
    };
    if (std::ranges::none_of(suite.campaign.cases(), runs_it)) continue;
    // The entry is compared with a stored one, so it goes through dump(), which replaces bytes that are not UTF-8.
    campaign["programs"].push_back(Json::parse(dump({{"name", program.name},
                                                     {"problem", program.problem},
                                                     {"command", program.command},
                                                     {"checksum", program_checksum(program)}})));
  }
  if (!suite.declarations.empty()) campaign.update({{"suite_file", suite.file}, {"declarations", suite.declarations}});
  return heading;
}

Json shard_heading(const Suite& suite, const Shard& shard, std::span<const std::size_t> positions,
                   const std::string& command) {
  std::vector<std::string> claims(suite.claims.size());
  std::ranges::transform(suite.claims, claims.begin(), &Claim::id);
  Json heading = suite_heading(suite, command);
  heading["campaign"]["cases"] = positions.size();
  heading["campaign"]["shard"] = {{"number", shard.number},
                                  {"count", shard.count},
                                  {"positions", std::vector(positions.begin(), positions.end())},
                                  {"all_cases", suite.campaign.cases().size()},
                                  {"claims", claims},
                                  {"sizes", suite.experiments.tier == Tier::kQuick ? "quick" : "full"},
                                  {"seed", suite.experiments.seed},
                                  {"threads", suite.experiments.threads}};
  return heading;
}

MergedRun join_shards(const std::vector<std::string>& folders, const std::string& command) {
  try {
    return joined(read_all_shards(folders), command);
  } catch (const Json::exception& error) {
    throw InputError(std::string("the results.json of a shard is damaged: ") + error.what());
  }
}

}  // namespace geobound
