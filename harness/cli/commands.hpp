/// What the commands do, once their arguments are parsed.
#pragma once

#include "geobound/harness/fit/series.hpp"
#include "geobound/harness/gate/check.hpp"
#include "geobound/harness/runner/bench_plan.hpp"
#include "geobound/harness/runner/shard.hpp"
#include "geobound/harness/suites/suite.hpp"

namespace geobound {

/// The output of `list` and of `list --json`.
std::string listing_text(const Registry& registry);
std::string listing_json(const Registry& registry);

struct GenerateRequest {
  std::string problem;
  std::string workload;  // Empty for the problem's first workload.
  std::size_t n = 0;
  std::size_t queries = 1000;
  std::optional<double> k;
  std::uint64_t seed = 1;
  std::string out;
};

/// Writes the workload's files into the folder `request.out`.
void generate(const Registry& registry, const GenerateRequest& request, Workers& workers);

struct SolveRequest {
  std::string problem;
  std::string structure;  // Empty for the default.
  InputFiles files;
  bool count = false;
  BuildOptions options;
  std::string mesh{};
  bool measures = false;
};

/// Prints the answers to standard output.
void solve(const Registry& registry, const SolveRequest& request, Workers& workers);

struct RunRequest {
  std::string out;
  std::string command;               // The command line as typed, which is stored with the results.
  std::optional<double> time_limit;  // Overrides the suite's.
  std::size_t memory_limit = 0;
  bool dry_run = false;  // Only lists the cases.
  std::optional<Shard> shard{};
};

/// Runs or resumes a suite, prints its tables, and returns the exit status.
int run_suite(const Registry& registry, const Suite& suite, const RunRequest& request);

/// Runs a benchmark as run_suite() does. If `program` has a name, it joins the race, and starts in the current folder.
int run_bench(const Registry& registry, BenchRequest bench, OutsideProgram program, const RunRequest& request);

/// Joins the shards in the folder `request.out`. Like run_suite(), it then prints the tables, judges the claims, and
/// returns the exit status.
int merge_shards(const Registry& registry, const std::vector<std::string>& folders, const RunRequest& request);

struct CompareRequest {
  std::string before;  // A results folder, a baseline, a program or a suite file.
  std::string after;
  std::string suite;        // The suite whose operation counts are compared. Empty for `gate`.
  std::string timed_suite;  // The suite that is timed. If empty, `suite` is; if both are empty, `gate-times`.
  bool counts = true;
  bool time = true;
  bool instructions = false;
  bool stored_times = false;
  bool update = false;  // Writes the counts of `after` into the baseline `before`, and compares nothing.
  Thresholds thresholds;
  std::size_t rounds = 32;
  std::optional<double> time_limit;
  std::size_t memory_limit = 0;
  std::string markdown;  // The paths of the reports to write, or empty.
  std::string junit;
};

/// Prints the findings of the regression gate, and returns the exit status.
int compare(const Registry& registry, const CompareRequest& request);

/// A line for each case with its estimated time, and their sum.
std::string dry_run_text(const Registry& registry, const Campaign& campaign, const Limits& limits);

struct FitRequest {
  std::string input;  // A table, Google Benchmark's JSON or a results folder.
  SeriesChoice choice;
  std::string match;  // Only the series whose names contain this are fitted.
  std::optional<std::string> bound;
  bool json = false;
  std::string plot;  // The picture to draw, or empty.
};

/// Prints the best form of each series, and returns the exit status.
int fit(const FitRequest& request);

struct AdversaryRequest {
  std::string problem;
  std::string structure;               // Empty for the default.
  std::vector<std::string> workloads;  // The workloads that the search starts from, named as in BenchRequest.
  std::optional<Phase> phase;
  std::string bound;  // A formula such as "sqrt n + k". Empty for the structure's predicted bound.
  std::size_t n = 4096;
  std::size_t steps = 2000;
  std::uint64_t seed = 1;
  std::string out = "adversary";
};

/// Prints how the search went, saves the worst input, and returns the exit status.
int run_adversary(const Registry& registry, const AdversaryRequest& request, Workers& workers);

}  // namespace geobound
