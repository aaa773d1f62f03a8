/// The work of `bench`, `reproduce`, `run` and `merge`: obtain the results, print the rankings, and judge the claims.
#include <fmt/format.h>

#include <deque>
#include <fstream>
#include <sstream>

#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/judge/ledger.hpp"
#include "geobound/harness/outside/declaration.hpp"
#include "geobound/harness/results/pictures.hpp"
#include "geobound/harness/results/ranking.hpp"
#include "geobound/harness/results/result_folder.hpp"
#include "geobound/harness/runner/process.hpp"
#include "geobound/harness/suites/shards.hpp"

namespace geobound {
namespace {

/// Shards of an earlier release may have measured a claim on its former structure. It is then judged on that one.
Claim as_measured_in(const ResultFolder& folder, Claim claim) {
  const auto has_cases_of = [&](const std::string& structure) {
    return std::ranges::any_of(folder.results(), [&](const CaseResult& result) {
      return result.spec.for_claim && result.spec.problem == claim.problem && result.spec.structure == structure;
    });
  };
  if (!has_cases_of(claim.structure) && has_cases_of(claim.formerly_on)) claim.structure = claim.formerly_on;
  return claim;
}

/// Returns whether every verdict is acceptable.
bool judge_claims(const Registry& standard, const Suite& suite, const ResultFolder& folder) {
  if (suite.claims.empty()) return true;
  const Registry& registry = registry_of(suite, standard);
  std::vector<Finding> findings;
  std::deque<Claim> claims;  // The findings point into it.
  for (const Claim* claim : suite.claims) {
    claims.push_back(as_measured_in(folder, *claim));
    std::ranges::move(
        judge_claim(registry, claims.back(), suite.experiments, [&](const std::string& id) { return folder.find(id); }),
        std::back_inserter(findings));
  }
  // `reproduce` knows only the claims that are compiled in.
  for (Finding& finding : findings) {
    if (std::ranges::count(standard.claims(), finding.claim->id, &Claim::id) == 0)
      finding.command = "geobound run " + shell_word(suite.file);
  }
  write_ledger(findings, folder.path());
  fmt::print("{}\n", ledger_table(findings));
  return std::ranges::none_of(findings, &Finding::fails);
}

/// Returns whether our own structures all answered correctly.
bool summarise_cases(const ResultFolder& folder) {
  std::string summary = fmt::format("{} cases", folder.results().size());
  for (const Status status : {Status::kWrong, Status::kTimeout, Status::kMemory, Status::kCrashed, Status::kSkipped}) {
    const auto cases =
        std::ranges::count_if(folder.results(), [&](const CaseResult& result) { return result.has(status); });
    if (cases > 0) summary += fmt::format(", {} {}", cases, name_of(status));
  }
  fmt::print("{}: {}\n", summary, (folder.path() / "results.csv").string());
  bool right = true;
  for (const CaseResult& result : folder.results()) {
    if (result.kind == Kind::kPeer || !result.has(Status::kWrong)) continue;
    fmt::print(stderr, "geobound: wrong answer in {}\n", result.spec.id());
    right = false;
  }
  return right;
}

int conclude_run(const Registry& registry, const Suite& suite, const ResultFolder& folder, FunctionRef<> add_pictures) {
  fmt::print("{}", ranking_tables(folder.results()));
  const bool claims_hold = judge_claims(registry, suite, folder);
  add_pictures();
  const bool answers_right = summarise_cases(folder);
  return claims_hold && answers_right ? kExitDone : kExitFailedCheck;
}

}  // namespace

int run_suite(const Registry& standard, const Suite& suite, const RunRequest& request) {
  const Registry& registry = registry_of(suite, standard);
  const Limits suite_limits{suite.time_limit.value_or(Limits().seconds), request.memory_limit};
  const Limits limits{request.time_limit.value_or(suite_limits.seconds), request.memory_limit};
  const Shard shard = request.shard.value_or(Shard());
  const std::vector<std::size_t> positions = positions_in(shard, registry, suite.campaign, suite_limits);
  Campaign share(suite.campaign.name());
  for (const std::size_t position : positions) share.add(suite.campaign.cases()[position]);
  if (request.dry_run) {
    fmt::print("{}", dry_run_text(registry, share, limits));
    return kExitDone;
  }
  if (request.out.empty()) throw InputError("--out is required");
  ResultFolder folder(request.out, request.shard ? shard_heading(suite, shard, positions, request.command)
                                                 : suite_heading(suite, request.command));
  run_campaign(registry, share, limits, folder, suite.programs);
  const auto add_pictures = [&] {
    if (shard.number == 1) write_pictures(registry, suite.campaign, folder.path());
  };
  if (!request.shard) return conclude_run(standard, suite, folder, add_pictures);
  add_pictures();  // Rankings and verdicts need all shards.
  return summarise_cases(folder) ? kExitDone : kExitFailedCheck;
}

int run_bench(const Registry& registry, BenchRequest bench, OutsideProgram program, const RunRequest& request) {
  Suite suite{Campaign("bench " + bench.problem)};
  if (!program.name.empty()) {
    if (program.command.empty()) throw InputError("--program: end the line with -- and the command that starts it");
    program.problem = bench.problem;
    program.folder = std::filesystem::current_path();
    require_startable(program);
    add_program(registry, program, suite);
    if (!bench.structures.empty()) bench.structures.push_back(program.name);
  }
  plan_bench(registry_of(suite, registry), bench, suite.campaign);
  return run_suite(registry, suite, request);
}

int merge_shards(const Registry& registry, const std::vector<std::string>& folders, const RunRequest& request) {
  MergedRun merged = join_shards(folders, request.command);
  Suite suite = suite_declaring(registry, merged.declarations, merged.suite_file);
  suite.experiments = merged.experiments;
  for (const std::string& id : merged.claims) suite.claims.push_back(&registry_of(suite, registry).claim(id));
  ResultFolder folder(request.out, merged.run.heading);
  for (CaseResult& result : merged.run.results) folder.remember(std::move(result));
  folder.save();
  return conclude_run(registry, suite, folder, [&] {
    std::ostringstream pictures;
    if (pictures << std::ifstream(merged.first_shard / "pictures.json").rdbuf()) {
      write_atomically(folder.path() / "pictures.json", pictures.str());
    }
  });
}

}  // namespace geobound
