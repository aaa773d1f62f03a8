#include "geobound/harness/gate/instructions.hpp"

#include <fstream>
#include <future>
#include <iostream>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/runner/case_json.hpp"
#include "geobound/harness/runner/process.hpp"
#include "geobound/harness/runner/query_batch.hpp"
#include "geobound/harness/runner/scratch_folder.hpp"

/// Callgrind counts only inside this function, and writes a file each time that it returns. Finding it by name spares
/// the build a dependence on valgrind's header.
extern "C" [[gnu::noinline, gnu::visibility("default")]] void geobound_counted_phase(
    const geobound::FunctionRef<>* phase) {
  (*phase)();
  asm volatile("");  // A tail call would leave the function early.
}

namespace geobound {
namespace {

constexpr std::size_t kQueriesUnderCallgrind = 512;

struct InstructionCounts {
  std::vector<double> phases;
  std::string failure;  // Empty if every phase was counted.
};

InstructionCounts count_instructions(const std::string& program, const Case& spec, const Limits& limits) {
  const ScratchFolder scratch;
  Command command{.arguments = {"valgrind", "--quiet", "--tool=callgrind", "--trace-children=yes",
                                "--toggle-collect=geobound_counted_phase", "--dump-after=geobound_counted_phase",
                                "--callgrind-out-file=" + scratch.path() + "/phase", program, kInstructionsCommand},
                  .time_limit = limits.seconds};
  Json::to_cbor(spec, command.input);
  const Outcome outcome = run_process(command);
  if (outcome.status == 127) throw InputError("--instructions needs valgrind; scripts/setup --test installs it");
  if (!outcome.succeeded()) return {{}, outcome.timed_out ? "over the time limit" : "failed: " + outcome.last_error()};
  InstructionCounts counts;
  for (std::size_t dump = 1; dump <= spec.phases.size(); ++dump) {
    std::ifstream file(scratch.path() + "/phase." + std::to_string(dump));
    for (std::string word; file >> word && word != "summary:";) {
    }
    if (!(file >> counts.phases.emplace_back()))
      throw InputError(program + ": callgrind counted nothing; is it stripped?");
  }
  return counts;
}

}  // namespace

Checks compare_instructions(std::span<const Case> cases, const std::string& old_program, const std::string& new_program,
                            const Limits& limits, const Thresholds& thresholds) {
  Checks checks;
  for (const Case& spec : cases) {
    auto old_run = std::async(std::launch::async, [&] { return count_instructions(old_program, spec, limits); });
    const InstructionCounts after = count_instructions(new_program, spec, limits);
    const InstructionCounts before = old_run.get();
    if (!before.failure.empty()) {
      checks.push_back({Change::kShown, "instructions", spec.id(), "none", "", before.failure});
    } else if (!after.failure.empty()) {
      checks.push_back({Change::kRegressed, "instructions", spec.id(), "", "none", after.failure});
    }
    for (std::size_t i = 0; i < std::min(before.phases.size(), after.phases.size()); ++i) {
      checks.push_back(check_count("instructions", spec.id() + "/" + name_of(spec.phases[i]), before.phases[i],
                                   after.phases[i], thresholds.counts));
    }
  }
  if (std::ranges::all_of(checks, [](const Check& check) { return check.change == Change::kShown; })) {
    throw InputError(old_program + ": no case ran under callgrind; the program may be older than --instructions: " +
                     checks.at(0).note);
  }
  return checks;
}

void serve_instruction_count(const Registry& registry) {
  const auto spec = Json::from_cbor(std::cin).get<Case>();
  const Problem& problem = registry.problem(spec.problem);
  const Structure structure = problem.configured(spec.structure);
  const std::size_t queries = std::min(spec.queries, kQueriesUnderCallgrind);
  Workers workers(1, Runtime::kTbb);
  const auto counted = [](FunctionRef<> phase) { geobound_counted_phase(&phase); };
  workers.run([&] {
    const std::unique_ptr<Dataset> dataset =
        spec.files.input.empty()
            ? problem.workload(spec.workload).generate({spec.n, queries, spec.k.value_or(0), spec.seed})
            : problem.read(spec.files);
    std::unique_ptr<Index> index;
    for (const Phase phase : spec.phases) {
      const bool counting = phase == Phase::kCount;
      const BuildOptions options{spec.seed, counting && problem.is_one_shot() ? Output::kCounted : Output::kKept};
      const auto build = [&] { index = structure.build(*dataset, options, nullptr); };
      if (phase == Phase::kBuild || problem.is_one_shot()) {
        counted(build);
        continue;
      }
      if (!index) build();
      QueryBatch batch(*index, counting);
      counted([&] { batch.run(0, std::min(queries, dataset->query_count()), workers); });
    }
  });
}

}  // namespace geobound
