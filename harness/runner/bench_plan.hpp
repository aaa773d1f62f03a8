/// A head-to-head benchmark as a user asks for it, on the command line or in a suite file.
#pragma once

#include "geobound/harness/model/campaign.hpp"

namespace geobound {

/// The choices that make up a benchmark. An empty list selects the default, which the member's comment gives.
struct BenchRequest {
  std::string problem;
  std::vector<std::string> structures;  // Default: all. An entry is a name, a kind such as "peer", or "default".
  std::vector<std::string> workloads;   // Default: the problem's first. {"all"} selects every workload.
  InputFiles files;                     // If given, they replace the generated workloads.
  bool optional_files = false;          // Missing files give skipped cases, not an error.
  std::vector<std::size_t> sizes;       // Default: 1e5.
  std::vector<double> ks;               // Mean output sizes. Default: the workload's own.
  std::vector<int> threads;             // Default: 1.
  std::vector<Runtime> runtimes;        // Default: OpenMP.
  std::vector<Phase> phases;            // Default: build, report and count; for a one-shot problem, solve.
  std::uint64_t seed = 1;
  Effort effort;
  /// Structures and workloads to leave out. A name that the problem lacks is ignored, as a peer may not be installed.
  std::vector<std::string> excepted_structures{};
  std::vector<std::string> excepted_workloads{};
};

/// Adds a case for every combination of the request's choices. Throws InputError for an unknown name. Input files are
/// read here, so a bad file is refused before anything runs.
void plan_bench(const Registry& registry, const BenchRequest& request, Campaign& campaign);

/// The wanted phases or workloads, or the defaults of BenchRequest if `wanted` is empty. Both throw InputError if the
/// problem has no such phase or workload.
std::vector<Phase> chosen_phases(const Problem& problem, const std::vector<Phase>& wanted);
std::vector<const Generator*> chosen_workloads(const Problem& problem, const std::vector<std::string>& wanted);

/// Returns `k` if it is given, and otherwise the workload's default. Throws InputError if `k` is given for a workload
/// whose output size cannot be chosen.
std::optional<double> output_size_for(const WorkloadInfo& workload, std::optional<double> k);

}  // namespace geobound
