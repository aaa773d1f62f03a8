/// The claim on a problem's default structure. People run a default on any input, so its bounds are tested on every
/// workload of the problem, and a workload that is added later is covered without a change to the claim.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// What differs between the claims on defaults. The claim is called "default-PROBLEM". Its parts "space", "build" and
/// "query" test the bounds that the default was registered with; a one-shot problem has "space" and "solve".
///
/// For example:
///
///     add_default_claim(registry, {.problem = "stab", .quick_workloads = {"short", "nested"}, .k_workload = "short",
///                                  .count = kLogN});
struct DefaultClaim {
  std::string problem;
  /// The workloads of the quick tier: a random one, and the one that is hardest for the default.
  std::vector<std::string> quick_workloads;
  /// The workload on which k doubles while n stays fixed. Empty if no workload can choose k.
  std::string k_workload{};
  /// The bound on a query or a solve without its output, if the registered one is not of the form n^a log^b n + k.
  Growth answer = kAsDeclared;
  /// The cost of each object of the output (see Bound::per_output). Nothing if the output has a constant size.
  std::optional<Growth> per_output = kConstant;
  /// Adds the part "count", for a default that counts faster than it lists.
  std::optional<Growth> count{};
  /// Ends the sweeps of some workloads early, such as those with n² pairs (see Bound::largest_sizes).
  std::map<std::string, int> largest_sizes{};
  /// Further parts, such as a better bound that holds only under a Bound::condition.
  std::vector<Bound> further{};
  Sizes sizes{.quick = {4, 14}, .full = {4, 18}, .largest_for_k = 16, .less_averaging = 1};
  /// If the bound on a query or a solve holds only on some inputs, this says on which.
  std::string condition{};
};

/// Registers the claim. The problem, with all its workloads, and its default must have been added. Throws InputError
/// otherwise, or if a registered bound cannot be read as a growth rate.
void add_default_claim(Registry& registry, const DefaultClaim& claim);

/// A part that bounds a reporting query by `growth` + k on the workloads, which meet the condition. The quick tier
/// takes `quick_workloads`, or else the first workload.
Bound reporting_bound(const std::string& name, Growth growth, const std::vector<std::string>& workloads,
                      const std::string& condition = "", const std::vector<std::string>& quick_workloads = {});

/// The names of all workloads of a problem, apart from the exceptions. Throws InputError for an unknown name.
std::vector<std::string> workloads_except(const Problem& problem, const std::vector<std::string>& exceptions);

}  // namespace geobound
