#include <fmt/format.h>

#include "harness/claims/ledger.hpp"
#include "harness/cli/commands.hpp"
#include "harness/errors.hpp"
#include "harness/results/pictures.hpp"
#include "harness/results/ranking.hpp"
#include "harness/results/result_folder.hpp"

namespace geobound {
namespace {

/// Returns whether every verdict is acceptable.
bool judge_claims(const Registry& registry, const Suite& suite, const ResultFolder& folder) {
  if (suite.claims.empty()) return true;
  std::vector<Finding> findings;
  for (const Claim* claim : suite.claims) {
    std::ranges::move(
        judge_claim(registry, *claim, suite.experiments, [&](const std::string& id) { return folder.find(id); }),
        std::back_inserter(findings));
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

}  // namespace

int run_suite(const Registry& registry, const Suite& suite, const RunRequest& request) {
  const Limits limits{request.time_limit.value_or(suite.time_limit.value_or(Limits().seconds)), request.memory_limit};
  if (request.dry_run) {
    fmt::print("{}", dry_run_text(registry, suite.campaign, limits));
    return kExitDone;
  }
  if (request.out.empty()) throw InputError("--out is required");
  ResultFolder folder(request.out, suite.campaign, request.command);
  run_campaign(registry, suite.campaign, limits, folder);
  fmt::print("{}", ranking_tables(folder.results()));
  const bool claims_hold = judge_claims(registry, suite, folder);
  write_pictures(registry, suite.campaign, folder.path());
  const bool answers_right = summarise_cases(folder);
  return claims_hold && answers_right ? kExitDone : kExitFailedCheck;
}

}  // namespace geobound
