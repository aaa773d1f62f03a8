/// A claim is a prediction about a structure, written as data: what to measure, on which workloads, and how it should
/// grow. The judge turns a claim into sweeps, runs them and gives verdicts. A sweep is a series of runs on one workload
/// in which one quantity doubles: n, the output size k, or a setting. docs/claims.md explains the method.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "geobound/harness/model/growth.hpp"

namespace geobound {

/// The cost that a Bound is about. Times are never judged, because they do not repeat exactly.
enum class Metric : std::uint8_t {
  kBytes,             // The structure's bytes(). For a one-shot method without that, the peak of its Buffers.
  kBuildOperations,   // The counted operations of one build.
  kReportOperations,  // The counted operations of one reporting query, on average.
  kCountOperations,   // The counted operations of one counting query, on average.
  kShape,             // A named value of the structure's shape(), such as "depth".
  kSolveOperations    // The counted operations of a whole run: for a problem with queries, the build and n reports.
};

/// Which sizes and seeds a claim runs with: the small ones of `--suite quick`, or those of `--suite full`.
enum class Tier : std::uint8_t { kQuick, kFull };

/// The values 2^first, ..., 2^last. For example, {4, 16} is 16, 32, ..., 65,536.
struct Doublings {
  int first;
  int last;
};

/// The values of n in a sweep, for each tier. A growth rate is only judged over eight doublings or more.
struct Sizes {
  Doublings quick{4, 16};
  Doublings full{4, 20};
  /// A sweep over k holds n at 2^largest_for_k, or at the tier's last size if that is smaller.
  int largest_for_k = 18;
  /// Costs at small n are averaged over several inputs, with up to 2^17 objects in all (2^14 in the quick tier). For a
  /// structure that is slow to build, this divides that budget by 2^less_averaging.
  int less_averaging = 0;

  [[nodiscard]] Doublings of(Tier tier) const { return tier == Tier::kQuick ? quick : full; }
};

/// How many times a randomised structure is built on each input, each time with other random choices.
struct Seeds {
  int quick = 1;
  int full = 1;

  [[nodiscard]] int of(Tier tier) const { return tier == Tier::kQuick ? quick : full; }
};

/// A sweep in which one of the structure's settings doubles, while n stays fixed.
struct SettingSweep {
  std::string name;  // The name of the Setting, such as "r".
  Sizes values;      // Its values. For example, {.quick = {2, 7}} makes r run from 4 to 128 in the quick tier.
};

/// A prediction "cost = O(growth)". It is tested by one sweep over n for each workload, with k held near 2 where the
/// workload allows. With several seeds, the cost is the mean over the seeds. With one seed, it is the mean over several
/// generated inputs, or for Metric::kShape their maximum. Only the first four fields are required.
///
/// For example, "a report costs O(log n + k)":
///
///     Bound{.name = "query", .metric = Metric::kReportOperations, .growth = kLogN,
///           .workloads = {"short", "nested"}, .k_workload = "short"}
struct Bound {
  /// Names this part of the claim in the results, as in "kd-tree.query". For Metric::kShape it is also the key in
  /// shape(), unless `shape` is set.
  std::string name;
  /// What is measured.
  Metric metric;
  /// The predicted rate, without any "+ k". kAsDeclared takes it from the structure's StructureInfo.
  Growth growth;
  /// Names of the problem's workloads. Include one that makes the bound tight; the worst sweep gives the verdict.
  std::vector<std::string> workloads;
  /// Set this for a bound "... + k". It adds a sweep on this workload in which k doubles while n stays fixed, and in
  /// which the cost must grow at most linearly in k.
  std::string k_workload{};
  /// Measures this structure instead of the claim's. Settings may follow the name, as in "partition-tree:r=16".
  std::string structure{};
  /// Normally, slower growth confirms a bound too. If this is set, some sweep must also outgrow the bound with one log
  /// factor fewer. Use it to say how bad a method is, as in "this really takes n² space". It cannot be met by a rate
  /// with an ε.
  bool must_be_attained = false;
  /// For Metric::kShape: what the value counts, such as "operations per insert". The results show `name` otherwise.
  std::string unit{};
  /// In the full tier, each size of a sweep over n uses at least this many generated inputs. Raise it for a cost that
  /// varies much between inputs even at large n.
  int least_instances = 1;
  /// For Metric::kShape: the key in shape(), if it is not `name`.
  std::string shape{};
  /// Runs on this problem instead of the claim's.
  std::string problem{};
  /// Uses these sizes instead of the claim's.
  std::optional<Sizes> sizes{};
  /// Uses these seeds instead of the claim's.
  std::optional<Seeds> seeds{};
  /// Doubles a setting instead of n. `growth` is then a function of the setting, and n is the tier's last size.
  std::optional<SettingSweep> setting{};
  /// If this is not empty, the quick tier sweeps over n only on those of `workloads` that are named here.
  std::vector<std::string> quick_workloads{};
  /// Ends the sweeps of some workloads early. For example, {{"dense", 12}} stops `dense` at n = 2^12.
  std::map<std::string, int> largest_sizes{};
  /// The predicted cost of each of the k objects of the output: kConstant for "+ k", and kLogN for "+ k log n". With
  /// it, a sweep over n judges cost / (growth + k per_output), so it may use workloads whose output grows with n.
  std::optional<Growth> per_output{};
  /// If the bound holds only on some inputs, this says on which, as in "segments that do not cross".
  std::string condition{};
};

/// An inequality with explicit constants, on one value of the structure's shape(). A limit has no runs of its own. It
/// is checked on the sweeps of the bounds that measure the claim's structure, so the claim needs such a bound.
///
/// For example, "the tree has at most 4n + 1 leaves":
///
///     Limit{.name = "leaves", .text = "4n + 1", .at_most = [](double n) { return 4 * n + 1; }}
struct Limit {
  /// Names this part of the claim in the results. It is also the key in shape(), unless `shape` is set.
  std::string name;
  /// The right-hand side as the results print it. It is never evaluated.
  std::string text;
  /// The right-hand side: the largest value that is allowed for n objects.
  std::function<double(double n)> at_most;
  /// If set, the limit is on the mean over the seeds, and not on every single build. The claim needs several seeds.
  bool in_expectation = false;
  /// The key of another value in shape(), which `at_most` receives instead of n. For example, "edges <= 3v - 6" has
  /// `.of = "vertices"`. Give the claim several seeds: with one, each value is the largest over several inputs, and the
  /// two may come from different inputs.
  std::string of{};
  /// The key of the limited value in shape(), if it is not `name`.
  std::string shape{};

  [[nodiscard]] const std::string& key() const { return shape.empty() ? name : shape; }
};

/// A tail bound for a randomised structure: P[value > λ unit(n)] <= probability(n, λ) for every λ, where the value is
/// one of the structure's shape(). The probability is estimated from the claim's seeds, so it needs many.
///
/// For example, "P[depth > λ ln n] <= n^(1 - λ)":
///
///     Tail{.name = "depth", .text = "P[> λ ln n] <= n^(1 - λ)", .workloads = {"uniform"},
///          .unit = [](double n) { return std::log(n); },
///          .probability = [](double n, double lambda) { return std::pow(n, 1 - lambda); }}
struct Tail {
  /// Names this part of the claim in the results, and is the key in shape().
  std::string name;
  /// The inequality as the results print it. It is never evaluated.
  std::string text;
  /// Names of the problem's workloads. Each gets a sweep over the claim's sizes.
  std::vector<std::string> workloads;
  /// The scale of the value: λ is the value divided by unit(n).
  std::function<double(double n)> unit;
  /// The bound on the probability. It should fall as λ grows; where it is 1 or more, it says nothing.
  std::function<double(double n, double lambda)> probability;
};

/// Everything that is predicted about one structure. Each bound, limit and tail gets a verdict of its own.
///
/// For example:
///
///     registry.add(Claim{
///         .id = "kd-tree-space",
///         .problem = "range",
///         .structure = "kd-tree",
///         .bounds = {{.name = "space", .metric = Metric::kBytes, .growth = kLinear, .workloads = {"squares"}}},
///     });
struct Claim {
  /// The name by which `geobound reproduce` runs the claim. It must be unique in the registry.
  std::string id;
  /// The name of a registered problem.
  std::string problem;
  /// The name of one of that problem's structures.
  std::string structure;
  /// Growth rates, such as "space O(n)".
  std::vector<Bound> bounds;
  /// Inequalities with explicit constants, such as "at most 4n + 1 leaves".
  std::vector<Limit> limits{};
  /// The values of n for the tails, and for each bound that has no sizes of its own.
  Sizes sizes{};
  /// Marks a claim that is false on purpose, to show that the judge can say no. It is expected to be refuted.
  bool control = false;
  /// Bounds on the probability that a randomised structure turns out badly.
  std::vector<Tail> tails{};
  /// The builds on each input, for the tails and for each bound that has no seeds of its own.
  Seeds seeds{};
  /// If an earlier release tested this claim on another structure, that structure's name. With it, the shards and
  /// baselines of that release can still be merged and compared.
  std::string formerly_on{};
};

/// The name of one bound, limit or tail in the results: "ID.part", or the bare id if the claim has one part only.
std::string row_name(const Claim& claim, const std::string& part);

/// The prediction as the results print it, such as "log n + k" for a bound and "<= 4n + 1" for a limit.
std::string prediction_text(const Bound& bound);
std::string prediction_text(const Limit& limit);

}  // namespace geobound
