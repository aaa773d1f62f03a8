#include "geobound/harness/cli/command_line.hpp"

#include <fmt/format.h>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/harness/cli/compare_options.hpp"
#include "geobound/harness/cli/options.hpp"
#include "geobound/harness/gate/instructions.hpp"
#include "geobound/harness/outside/measure_program.hpp"
#include "geobound/harness/results/machine.hpp"
#include "geobound/harness/results/report_launcher.hpp"
#include "geobound/harness/runner/bench_plan.hpp"
#include "geobound/harness/runner/isolation.hpp"
#include "geobound/harness/runner/process.hpp"

namespace geobound::cli {
namespace {

/// Joins the arguments into a command that can be pasted into a shell, with quotes where they are needed.
std::string typed_command(std::span<const char* const> arguments) {
  std::string command = "geobound";
  for (const char* argument : arguments.subspan(1)) command += " " + shell_word(argument);
  return command;
}

void use_simd_target(const std::string& name) {
  if (simd::use_target(name)) return;
  throw InputError(
      fmt::format("--simd: there is no target '{}'; choose from {}", name, fmt::join(simd::available_targets(), ", ")));
}

/// Declares every command with its options, and runs the one that the arguments name. run() returns the exit status.
/// Errors other than CLI11's own pass through it to run_command_line(). The registry must outlive the Program.
class Program {
 public:
  Program(const Registry& registry, std::string command) : registry_(&registry) {
    run_.command = std::move(command);
    app_.set_version_flag("--version", fmt::format("geobound {} ({})", build_info().version, build_info().commit));
    app_.add_option_function<std::string>("--simd", use_simd_target, "An instruction set other than the best")
        ->type_name("NAME");
    app_.require_subcommand(0, 1)->fallthrough();
    add_list_command();
    add_generate_command();
    add_solve_command();
    add_bench_command();
    add_reproduce_command();
    add_run_command();
    add_report_command();
    add_merge_command();
    add_compare_command();
    add_history_command();
    add_fit_command();
    add_adversary_command();
    app_.add_subcommand(kInstructionsCommand)->group("")->callback([this] { serve_instruction_count(*registry_); });
    app_.add_subcommand(kChildCommand)->group("")->callback([this] { serve_one_case(*registry_); });
    app_.add_subcommand(kOutsideChildCommand)->group("")->callback([this] { serve_outside_case(*registry_); });
  }

  int run(int argc, const char* const* argv) {
    try {
      app_.parse(outside_.take_command({argv, static_cast<std::size_t>(argc)}), argv);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? kExitDone : kExitBadInput;
    }
    if (!app_.get_subcommands().empty()) return status_;
    fmt::print(stderr, "{}", app_.help());
    return kExitBadInput;
  }

 private:
  void add_list_command() {
    CLI::App& command = *app_.add_subcommand("list", "Show the problems, structures, bounds, workloads and claims");
    const CLI::Option* json = command.add_flag("--json")->description("As JSON");
    command.callback([this, json] { fmt::print("{}", *json ? listing_json(*registry_) : listing_text(*registry_)); });
  }

  void add_generate_command() {
    CLI::App& command =
        *app_.add_subcommand("generate", "Write a workload as input.txt and, if it has queries, queries.txt");
    command.add_option("problem", generate_.problem)->required();
    command.add_option("--workload", generate_.workload, "(the problem's first)")->type_name("NAME");
    add_parsed(command, "--n", generate_.n, parse_count, "Objects, such as 1e6")->required()->type_name("N");
    add_parsed(command, "--query-count", generate_.queries, parse_count, "Queries (1000)")->type_name("N");
    add_parsed(command, "--k", generate_.k, parse_output_size, "Mean output size (the workload's own)")->type_name("K");
    add_seed(command, generate_.seed);
    command.add_option("--out", generate_.out, "The folder")->required()->type_name("DIR");
    local_.add_to(command);
    command.callback([this] { in_this_process(generate, generate_); });
  }

  void add_solve_command() {
    CLI::App& command = *app_.add_subcommand("solve", "Print the answers; a file named - is standard input");
    command.add_option("problem", solve_.problem)->required();
    add_files(command, solve_.files)->required();
    command.add_option("--structure", solve_.structure, "(the problem's default)")->type_name("NAME");
    command.add_flag("--count", solve_.count, "Print the size of each answer");
    command.add_option("--label", solve_.files.label, "Print this attribute of each object instead of its position")
        ->type_name("FIELD");
    command.add_option("--mesh", solve_.mesh, "Also save a hull, as .off, .obj or .ply")->type_name("FILE");
    command.add_flag("--measures", solve_.measures, "Print the size, volume and area of a hull, not its facets");
    add_seed(command, solve_.options.seed);
    add_parsed(command, "--runtime", local_.runtime, runtime_named, "For queries: openmp or tbb (openmp)");
    local_.add_to(command);
    command.callback([this] { in_this_process(solve, solve_); });
  }

  void add_bench_command() {
    CLI::App& command = *app_.add_subcommand("bench", "Race the structures of a problem, with checked answers");
    command.add_option("problem", bench_.problem)->required();
    add_names(command, "--structure", bench_.structures, "Names, kinds or 'default' (all)");
    add_names(command, "--workload", bench_.workloads, "Names or 'all' (the problem's first)");
    outside_.add_to(command);
    add_files(command, bench_.files);
    add_list(command, "--n", sizes_, parse_counts, "Objects: 1e6, or 1e3..1e6, or a list (1e5)")->type_name("N");
    add_list(command, "--k", bench_.ks, parse_output_size, "Mean output sizes (the workload's own)")->type_name("K,L");
    add_list(command, "--threads", bench_.threads, parse_threads, "Thread counts or 'all' (1)")->type_name("1,2");
    add_list(command, "--runtime", bench_.runtimes, runtime_named, "For queries: openmp, tbb (openmp)")
        ->type_name("A,B");
    add_list(command, "--phase", bench_.phases, phase_named,
             "Of build, report, count (all); without queries, solve (the default), count")
        ->type_name("A,B");
    add_parsed(command, "--repetitions", bench_.effort.repetitions, parse_repetitions, "At most (5)")->type_name("N");
    add_parsed(command, "--min-time", bench_.effort.min_seconds, parse_seconds, "Of a repetition (0.1)")
        ->type_name("SECONDS");
    add_parsed(command, "--oracle-tests", bench_.effort.oracle_tests, parse_work, "For checking a phase (2e8)")
        ->type_name("N");
    add_parsed(command, "--counted-operations", bench_.effort.counted_operations, parse_work,
               "After which no more queries are counted (1e8)")
        ->type_name("N");
    add_seed(command, bench_.seed);
    add_run_options(command, run_);
    command.callback([this] {
      for (const auto& range : sizes_) std::ranges::copy(range, std::back_inserter(bench_.sizes));
      status_ = run_bench(*registry_, bench_, outside_.program, run_);
    });
  }

  void add_reproduce_command() {
    CLI::App& command = *app_.add_subcommand("reproduce", "Test predicted bounds, and write claims.csv");
    command.add_option("claims", claims_, "(all)");
    add_parsed(command, "--suite", experiments_.tier, parse_tier, "The sizes: quick or full (full)");
    add_parsed(command, "--threads", experiments_.threads, parse_threads, "Counts do not depend on it (1)")
        ->type_name("N");
    add_seed(command, experiments_.seed);
    add_run_options(command, run_);
    command.callback([this] {
      Suite suite{.campaign = Campaign("reproduce"), .experiments = experiments_};
      add_claims(*registry_, claims_, suite);
      status_ = run_suite(*registry_, suite, run_);
    });
  }

  void add_run_command() {
    CLI::App& command = *app_.add_subcommand("run", "Run a suite of benchmarks and claims, then draw its report");
    command.add_option("suite", suite_, "quick, full, headline, races, scaling, gate, or a TOML file")->required();
    add_parsed(command, "--shard", run_.shard, parse_shard, "Only one part of N, from 1, for `merge` to join")
        ->type_name("I/N");
    add_run_options(command, run_);
    command.callback([this] {
      status_ = run_suite(*registry_, load_suite(*registry_, suite_), run_);
      if (!run_.dry_run && !run_.shard) print_report();
    });
  }

  void add_report_command() {
    CLI::App& command = *app_.add_subcommand("report", "Draw report.html and the figures of a results folder");
    command.add_option("folder", run_.out)->required();
    command.callback([this] { print_report(); });
  }

  void add_merge_command() {
    CLI::App& command = *app_.add_subcommand("merge", "Join the shards of a campaign, and judge its claims");
    command.add_option("shards", folders_, "Their folders")->required();
    command.add_option("--out", run_.out, "The results folder")->required()->type_name("DIR");
    command.callback([this] { status_ = merge_shards(*registry_, folders_, run_); });
  }

  void add_compare_command() {
    CLI::App& command = *app_.add_subcommand("compare", "Judge a change; a regression is status 1");
    add_compare_options(command, compare_);
    command.callback([this] { status_ = compare(*registry_, compare_); });
  }

  void add_history_command() {
    CLI::App& command = *app_.add_subcommand("history", "Plot times and counts over a series of results folders");
    command.add_option("folders", folders_, "Oldest first")->required();
    command.add_option("--out", run_.out, "The folder for history.html and its figures")->required()->type_name("DIR");
    command.callback([this] { fmt::print("history: {}\n", draw_history(folders_, run_.out).string()); });
  }

  void add_fit_command() {
    CLI::App& command = *app_.add_subcommand("fit", "Find how measured costs grow; a refuted bound is status 1");
    command.add_option("file", fit_.input, "A table, Google Benchmark's JSON or a results folder")->required();
    command.add_option("--bound", fit_.bound, "To judge, such as 'n log^2 n' (none)")->type_name("FORMULA");
    command.add_option("--size", fit_.choice.size, "The column or argument of sizes (n)")->type_name("NAME");
    add_names(command, "--cost", fit_.choice.costs, "Columns, counters, or operations, seconds or bytes (cost)");
    add_names(command, "--series", fit_.choice.series, "The columns that tell series apart, or 'none' (guessed)");
    command.add_option("--match", fit_.match, "Only the series whose names contain this")->type_name("TEXT");
    command.add_flag("--json", fit_.json, "As JSON");
    command.add_option("--plot", fit_.plot, "Also draw the fits, as .svg, .pdf or .png")->type_name("FILE");
    command.callback([this] { status_ = fit(fit_); });
  }

  void add_adversary_command() {
    CLI::App& command = *app_.add_subcommand("adversary", "Search for the input on which a structure does worst");
    command.add_option("problem", adversary_.problem)->required();
    command.add_option("--structure", adversary_.structure, "(the problem's default)")->type_name("NAME");
    add_names(command, "--workload", adversary_.workloads, "To start from: names or 'all' (the problem's first)");
    add_parsed(command, "--phase", adversary_.phase, phase_named,
               "Whose cost to raise (the claimed one, or report, or solve)");
    command.add_option("--bound", adversary_.bound, "Such as 'sqrt n + k' (the predicted one)")->type_name("FORMULA");
    add_parsed(command, "--n", adversary_.n, parse_count, "Objects (4096)")->type_name("N");
    add_parsed(command, "--steps", adversary_.steps, parse_count, "Inputs to try (2000)")->type_name("N");
    add_seed(command, adversary_.seed);
    command.add_option("--out", adversary_.out, "The folder for input.txt and queries.txt (adversary)")
        ->type_name("DIR");
    local_.add_to(command);
    command.callback([this] { status_ = in_this_process(run_adversary, adversary_); });
  }

  template <class Result, class Request>
  Result in_this_process(Result (*action)(const Registry&, const Request&, Workers&), const Request& request) const {
    const MemoryGuard guard(local_.memory_limit);
    Workers workers(local_.threads, local_.runtime);
    return action(*registry_, request, workers);
  }

  void print_report() const {
    std::fflush(stdout);
    fmt::print("report: {}\n", draw_report(run_.out).string());
  }

  const Registry* registry_;
  CLI::App app_{"Benchmarks and complexity experiments for the classic structures of computational geometry",
                "geobound"};
  int status_ = kExitDone;
  LocalOptions local_;
  GenerateRequest generate_;
  SolveRequest solve_;
  BenchRequest bench_;
  ProgramOption outside_;
  std::vector<std::vector<std::size_t>> sizes_;
  std::vector<std::string> claims_;
  ExperimentOptions experiments_;
  std::string suite_;
  RunRequest run_;
  std::vector<std::string> folders_;
  CompareRequest compare_;
  FitRequest fit_;
  AdversaryRequest adversary_;
};

int fail(const char* message, int status) {
  std::fprintf(stderr, "geobound: %s\n", message);
  return status;
}

}  // namespace
}  // namespace geobound::cli

int geobound::run_command_line(int argc, const char* const* argv, const Registry& registry) {
  try {
    return cli::Program(registry, cli::typed_command({argv, static_cast<std::size_t>(argc)})).run(argc, argv);
  } catch (const LimitExceeded& error) {
    return cli::fail(error.what(), kExitOverLimit);
  } catch (const std::bad_alloc&) {
    return cli::fail("out of memory", kExitOverLimit);
  } catch (const std::exception& error) {
    return cli::fail(error.what(), kExitBadInput);
  }
}
