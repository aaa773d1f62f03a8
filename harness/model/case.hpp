/// A case is one structure on one input with one thread count. It runs in a process of its own, and yields a
/// measurement for each phase.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geobound/algorithms/base/parallel/workers.hpp"
#include "geobound/harness/model/problem.hpp"

namespace geobound {

/// The parts of a case that are measured apart. A one-shot problem has kSolve in the place of kBuild and kReport.
enum class Phase : std::uint8_t { kBuild, kReport, kCount, kSolve };
/// How a phase ended. kWrong means that the oracle disagreed; kTimeout and kMemory that a limit was reached.
enum class Status : std::uint8_t { kOk, kWrong, kTimeout, kMemory, kCrashed, kSkipped };

std::string name_of(Phase phase);
std::string name_of(Status status);
std::string name_of(Runtime runtime);

/// The inverses of name_of. They throw InputError for an unknown name.
Phase phase_named(const std::string& name);
Status status_named(const std::string& name);
Runtime runtime_named(const std::string& name);

/// How long a case is measured, and how much of it is checked.
struct Effort {
  int repetitions = 5;        // How often each phase is timed.
  double min_seconds = 0.1;   // The least duration of one repetition.
  double oracle_tests = 2e8;  // Tests of an object against a query that the oracle may spend on one phase.
  int instances = 1;          // Generated inputs that operations and bytes are averaged over. Only the first is timed.
  int seeds = 1;              // Builds of the first input with different random choices; see Measurement::samples.
  double counted_operations = 1e8;  // A phase stops counting further queries after this many operations.
};

/// The time and the memory that one case may take. (Limit, in claim.hpp, is something else.)
struct Limits {
  double seconds = 300;
  std::size_t bytes = 0;

  friend bool operator==(const Limits&, const Limits&) = default;
};

struct Case {
  std::string problem;
  std::string structure;
  std::string workload;     // The name of a generator, or the names of the files.
  InputFiles files;         // Empty for a generator.
  std::string fingerprint;  // Identifies the contents of the files.
  std::size_t n = 0;
  std::size_t queries = 0;  // How many are available; a timed batch may use fewer.
  std::optional<double> k;  // The mean output size to aim for, if the workload can choose it.
  std::uint64_t seed = 1;
  int threads = 1;
  Runtime runtime = Runtime::kOpenMp;
  std::vector<Phase> phases;
  bool for_claim = false;  // True if a claim asked for the case, false for a benchmark.
  Effort effort;
  std::string skip_reason;  // If not empty, the case is recorded as skipped.

  /// Such as "range/kd-tree/squares/n:1024/k:2/seed:1/threads:1/openmp". It is unique in a campaign, and does not
  /// change from run to run.
  [[nodiscard]] std::string id() const;
};

/// What was measured in one phase of a case. docs/results.md defines each field.
struct Measurement {
  Phase phase = Phase::kBuild;
  Status status = Status::kOk;
  std::string note;
  std::optional<double> seconds;
  std::optional<double> seconds_min;
  std::optional<double> seconds_max;
  std::optional<double> spread;
  std::optional<std::size_t> repetitions;
  std::optional<std::size_t> queries;
  std::optional<double> k;
  std::optional<std::size_t> checked;
  std::optional<double> latency_p50;
  std::optional<double> latency_p99;
  std::optional<std::size_t> bytes;
  std::optional<std::size_t> peak_bytes;
  std::optional<double> operations;
  std::optional<std::size_t> span;
  std::optional<std::size_t> counted_queries;
  std::optional<double> counted_k;
  Shape shape;
  /// With several seeds: for "operations", "bytes" and each key of the shape, the value that each seed gave.
  std::map<std::string, std::vector<double>> samples;

  /// Google Benchmark's records of the repetitions, as a JSON array.
  std::string benchmarks = "[]";

  /// The time of one build, or of one query.
  [[nodiscard]] double unit_seconds() const { return seconds.value_or(0) / static_cast<double>(queries.value_or(1)); }
};

/// A case with its measurements, one for each phase.
struct CaseResult {
  Case spec;
  Kind kind = Kind::kBaseline;
  bool is_default = false;
  Limits limits;
  std::vector<Measurement> measurements;
  std::optional<double> wall_seconds{};  // The whole case, including generating and checking.
  std::string machine{};                 // The type of machine, in a run merged from several types.

  /// The measurement of a phase, or null if the case did not have that phase.
  [[nodiscard]] const Measurement* find(Phase phase) const;
  /// Whether any phase ended with this status.
  [[nodiscard]] bool has(Status status) const;
};

}  // namespace geobound
