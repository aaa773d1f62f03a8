/// A claim is data: a structure, what to measure on which workloads, and the predicted function.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geobound/harness/model/growth.hpp"

namespace geobound {

/// kShape is a value of the structure's shape(). kSolveOperations are those of one run: for a problem with queries, the
/// build and a batch of n.
enum class Metric : std::uint8_t {
  kBytes,
  kBuildOperations,
  kReportOperations,
  kCountOperations,
  kShape,
  kSolveOperations
};

/// The quick and the full suite differ only in their sizes.
enum class Tier : std::uint8_t { kQuick, kFull };

/// The sizes 2^first, ..., 2^last.
struct Doublings {
  int first;
  int last;
};

struct Sizes {
  Doublings quick{4, 16};
  Doublings full{4, 20};
  int largest_for_k = 18;  // While k doubles, n is 2 to this power, or the last size if that is smaller.
  int less_averaging = 0;  // For a costly build: small sizes are averaged over fewer inputs, by 2 to this power.

  [[nodiscard]] Doublings of(Tier tier) const { return tier == Tier::kQuick ? quick : full; }
};

/// How often a randomised structure is built on each input.
struct Seeds {
  int quick = 1;
  int full = 1;

  [[nodiscard]] int of(Tier tier) const { return tier == Tier::kQuick ? quick : full; }
};

/// One of the structure's settings doubles, instead of n.
struct SettingSweep {
  std::string name;
  Sizes values;
};

/// A growth rate in n, checked with the output size held constant. With several seeds, it is that of the mean.
struct Bound {
  std::string name;
  Metric metric;
  Growth growth;
  std::vector<std::string> workloads;
  /// For a bound "... + k": the workload on which k doubles while n stays fixed.
  std::string k_workload{};
  /// Where a claim compares variants: the structure, if it is not the claim's.
  std::string structure{};
  /// Slower growth is then no confirmation, as for a bound that says how bad a method is.
  bool must_be_attained = false;
  /// What a value of the shape counts, where its name does not say.
  std::string unit{};
  /// For a cost that varies much between inputs even at large n: how many each full size is averaged over, at least.
  int least_instances = 1;
  /// These replace the bound's name as the key in shape(), and the claim's problem, sizes and seeds.
  std::string shape{};
  std::string problem{};
  std::optional<Sizes> sizes{};
  std::optional<Seeds> seeds{};
  /// The growth is then in this setting, and n is the last of the sizes.
  std::optional<SettingSweep> setting{};
};

/// An inequality, checked in every run of the claim, on one value of the structure's shape().
struct Limit {
  std::string name;
  std::string text;
  std::function<double(double n)> at_most;
  /// Then it limits the mean over the seeds.
  bool in_expectation = false;
  /// Another value of the shape, which `at_most` takes instead of n. The claim needs several seeds to keep both.
  std::string of{};
  std::string shape{};  // The key in shape(), if it is not the name.

  [[nodiscard]] const std::string& key() const { return shape.empty() ? name : shape; }
};

/// P[value > λ unit(n)] <= probability(n, λ) for every λ, on one value of the structure's shape().
struct Tail {
  std::string name;
  std::string text;
  std::vector<std::string> workloads;
  std::function<double(double n)> unit;
  std::function<double(double n, double lambda)> probability;
};

struct Claim {
  std::string id;
  std::string problem;
  std::string structure;
  std::vector<Bound> bounds;
  std::vector<Limit> limits{};
  Sizes sizes{};
  /// False on purpose, to show that the method can say no.
  bool control = false;
  std::vector<Tail> tails{};
  Seeds seeds{};
};

/// "ID.part", or the bare id if the claim has one part only.
std::string row_name(const Claim& claim, const std::string& part);

/// Such as "log n + k".
std::string prediction_text(const Bound& bound);
std::string prediction_text(const Limit& limit);

}  // namespace geobound
