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

enum class Phase : std::uint8_t { kBuild, kReport, kCount, kSolve };
enum class Status : std::uint8_t { kOk, kWrong, kTimeout, kMemory, kCrashed, kSkipped };

std::string name_of(Phase phase);
std::string name_of(Status status);
std::string name_of(Runtime runtime);

/// These throw InputError.
Phase phase_named(const std::string& name);
Status status_named(const std::string& name);
Runtime runtime_named(const std::string& name);

/// How long a case is measured, and how much of it is checked.
struct Effort {
  int repetitions = 5;
  double min_seconds = 0.1;   // Of one repetition.
  double oracle_tests = 2e8;  // Objects times queries that the oracle may try in one phase.
  int instances = 1;          // Generated inputs that operations and bytes are averaged over. Only the first is timed.
  int seeds = 1;              // Builds of the first input, with different random choices, whose values are all kept.
  double counted_operations = 1e8;  // Once a phase has counted this many, it counts no further queries.
};

struct Limits {
  double seconds = 300;
  std::size_t bytes = 0;

  friend bool operator==(const Limits&, const Limits&) = default;
};

struct Case {
  std::string problem;
  std::string structure;
  std::string workload;     // A generator, or the names of the files.
  InputFiles files;         // Empty for a generator.
  std::string fingerprint;  // Of the files' contents.
  std::size_t n = 0;
  std::size_t queries = 0;  // Available; a batch may use fewer.
  std::optional<double> k;
  std::uint64_t seed = 1;
  int threads = 1;
  Runtime runtime = Runtime::kOpenMp;
  std::vector<Phase> phases;
  bool for_claim = false;
  Effort effort;
  std::string skip_reason;  // If not empty, the case is recorded as skipped.

  /// Unique in a campaign, and the same from run to run.
  [[nodiscard]] std::string id() const;
};

/// docs/results.md defines each field.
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
  std::map<std::string, std::vector<double>> samples;  // One value for each seed, if there are several.

  /// Google Benchmark's records of the repetitions, as a JSON array.
  std::string benchmarks = "[]";

  /// Of one build or one query.
  [[nodiscard]] double unit_seconds() const { return seconds.value_or(0) / static_cast<double>(queries.value_or(1)); }
};

struct CaseResult {
  Case spec;
  Kind kind = Kind::kBaseline;
  bool is_default = false;
  Limits limits;
  std::vector<Measurement> measurements;
  std::optional<double> wall_seconds{};  // Of the whole case, with generating and checking.
  std::string machine{};                 // Its type, in a merged run that has several.

  /// Null if the phase was not asked for.
  [[nodiscard]] const Measurement* find(Phase phase) const;
  [[nodiscard]] bool has(Status status) const;
};

}  // namespace geobound
