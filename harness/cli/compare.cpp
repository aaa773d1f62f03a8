/// The command `compare`, the regression gate. Each of its two sides is a stored results folder, a program to run, or a
/// suite file that this program runs. Two suite files compare two versions of an outside program.
#include <fmt/format.h>
#include <unistd.h>

#include <future>

#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/gate/instructions.hpp"
#include "geobound/harness/gate/interleaved.hpp"
#include "geobound/harness/gate/output.hpp"
#include "geobound/harness/gate/snapshot.hpp"
#include "geobound/harness/runner/isolation.hpp"
#include "geobound/harness/runner/process.hpp"
#include "geobound/harness/runner/scratch_folder.hpp"

namespace geobound {
namespace {

bool is_suite_file(const std::filesystem::path& side) { return side.extension() == ".toml" && is_regular_file(side); }

/// The absolute path of the geobound that runs a side, or nothing for a folder.
std::optional<std::string> as_program(const std::filesystem::path& path) {
  if (is_directory(path)) return std::nullopt;
  if (is_suite_file(path)) return std::filesystem::read_symlink("/proc/self/exe").string();
  if (access(path.c_str(), X_OK) != 0) throw InputError(path.string() + ": is neither a results folder nor a program");
  return absolute(path).string();
}

/// The results of one side: a folder is read, and a program is run on the suite. The program plans and judges the suite
/// with its own registry, so a structure or claim that it lacks is absent from its results.
Snapshot snapshot_of(const std::string& side, const CompareRequest& request) {
  const std::optional<std::string> program = as_program(side);
  if (!program) return read_snapshot(side);
  const ScratchFolder scratch;
  std::string suite = request.suite.empty() ? "gate" : request.suite;
  if (is_suite_file(side)) suite = side;
  // Pass our own copy of a built-in suite, since an older program may have a different version of it, or none.
  if (const auto builtin = builtin_suites(); builtin.contains(suite)) {
    write_atomically(scratch.path() + "/suite.toml", builtin.at(suite));
    suite = scratch.path() + "/suite.toml";
  }
  Command command{.arguments = {*program, "run", "--out", scratch.path() + "/out", "--memory-limit",
                                std::to_string(request.memory_limit)},
                  // The command `true` stands in for Python, so the program skips its report, whichever release it is.
                  .environment = {{"GEOBOUND_PYTHON", "true"}}};
  if (request.time_limit) command.arguments.push_back(fmt::format("--time-limit={}", *request.time_limit));
  command.arguments.insert(command.arguments.end(), {"--", suite});
  const Outcome outcome = run_process(command);
  if (outcome.signal != 0 || outcome.status > kExitFailedCheck ||
      !std::filesystem::exists(scratch.path() + "/out/results.csv")) {
    throw InputError(side + ": did not run the suite: " + outcome.last_error());
  }
  return read_snapshot(scratch.path() + "/out");
}

Checks compare_snapshots(const Registry& registry, const CompareRequest& request, bool both_stored) {
  auto old_run = std::async(std::launch::async, [&] { return snapshot_of(request.before, request); });
  const Snapshot after = snapshot_of(request.after, request);
  Snapshot before = old_run.get();
  for (const Claim& claim : registry.claims()) follow_moved_claim(claim, before, after);
  Checks checks = compare_counts(before, after, request.thresholds);
  if (both_stored && request.time) {
    std::ranges::move(compare_stored_times(before, after, request.thresholds, request.stored_times),
                      std::back_inserter(checks));
  }
  return checks;
}

Checks compare_programs(const Registry& registry, const CompareRequest& request,
                        const std::array<std::string, 2>& programs) {
  const std::string fallback = request.suite.empty() ? "gate-times" : request.suite;
  const auto suite_of = [&](const std::string& side) {
    if (is_suite_file(side)) return load_suite(registry, side);
    return load_suite(registry, request.timed_suite.empty() ? fallback : request.timed_suite);
  };
  const Suite suite = suite_of(request.after);
  const bool is_shared = !is_suite_file(request.before) && !is_suite_file(request.after);
  const std::array outside{is_shared ? suite.programs : suite_of(request.before).programs, suite.programs};
  const Limits limits{request.time_limit.value_or(suite.time_limit.value_or(Limits().seconds)), request.memory_limit};
  std::vector<Case> cases = suite.campaign.cases();
  std::erase_if(cases, [](const Case& spec) { return spec.for_claim || !spec.skip_reason.empty(); });
  if (cases.empty()) throw InputError(suite.campaign.name() + ": has no [[bench]] case to time; give --no-time");
  Checks checks;
  if (request.instructions) {
    std::vector<Case> own = cases;
    std::erase_if(
        own, [&](const Case& spec) { return find_program(suite.programs, spec.problem, spec.structure) != nullptr; });
    if (own.empty()) throw InputError("--instructions cannot count an outside program");
    fmt::print(stderr, "counting the instructions of {} cases\n", own.size());
    checks = compare_instructions(own, programs[0], programs[1], limits, request.thresholds);
  }
  if (request.time) {
    fmt::print(stderr, "timing {} cases\n", cases.size());
    const auto measure = [&](std::size_t side, const Case& spec) {
      return measure_with(programs.at(side), spec, limits, outside.at(side));
    };
    std::ranges::move(compare_interleaved(cases, measure, request.rounds, request.thresholds),
                      std::back_inserter(checks));
  }
  return checks;
}

int update_baseline(const CompareRequest& request) {
  const Snapshot snapshot = snapshot_of(request.after, request);
  for (const auto& [subject, row] : snapshot.rows) {
    if (row.is_peer || row.status == "ok" || row.status == "skipped") continue;
    fmt::print(stderr, "geobound: {} has the status {}, so the baseline stays as it is\n", subject, row.status);
    return kExitFailedCheck;
  }
  write_baseline(snapshot, request.before);
  fmt::print("baseline: {}\n", request.before);
  return kExitDone;
}

}  // namespace

int compare(const Registry& registry, const CompareRequest& request) {
  if (request.update) return update_baseline(request);
  const std::optional<std::string> old_program = as_program(request.before);
  const std::optional<std::string> new_program = as_program(request.after);
  if ((is_suite_file(request.before) || is_suite_file(request.after)) && !(request.suite + request.timed_suite).empty())
    throw InputError("a side that is a suite file needs no --suite or --timed-suite");
  const bool both_stored = !old_program && !new_program;
  const bool both_run = old_program && new_program;
  if (!both_run && (request.instructions || !request.counts))
    throw InputError("--instructions and --no-counts need two programs");
  if (!both_stored && request.stored_times) throw InputError("--stored-times needs two folders");
  if (!request.counts && !request.time && !request.instructions) throw InputError("nothing is left to compare");

  Checks checks;
  if (request.counts) checks = compare_snapshots(registry, request, both_stored);
  if (old_program && new_program && (request.time || request.instructions)) {
    std::ranges::move(compare_programs(registry, request, {*old_program, *new_program}), std::back_inserter(checks));
  }
  fmt::print("{}", gate_table(checks));
  if (!request.markdown.empty()) write_atomically(request.markdown, gate_markdown(checks));
  if (!request.junit.empty()) write_atomically(request.junit, gate_junit(checks));
  return has_regression(checks) ? kExitFailedCheck : kExitDone;
}

}  // namespace geobound
