/// A head-to-head benchmark as a user asks for it, on the command line or in a suite file.
#pragma once

#include "geobound/harness/model/campaign.hpp"

namespace geobound {

/// An empty list means the default that its comment names.
struct BenchRequest {
  std::string problem;
  std::vector<std::string> structures;  // All. A kind, or "default", stands for those structures.
  std::vector<std::string> workloads;   // The first. "all" stands for all.
  InputFiles files;                     // Instead of workloads.
  bool optional_files = false;          // Missing files give skipped cases, not an error.
  std::vector<std::size_t> sizes;       // 1e5.
  std::vector<double> ks;               // The workload's own.
  std::vector<int> threads;             // 1.
  std::vector<Runtime> runtimes;        // OpenMP.
  std::vector<Phase> phases;            // All; for a one-shot problem, solve.
  std::uint64_t seed = 1;
  Effort effort;
};

/// Adds a case for every combination. Files are read here, so bad input is refused before anything runs.
void plan_bench(const Registry& registry, const BenchRequest& request, Campaign& campaign);

/// With the defaults of BenchRequest. These throw InputError if the problem has no such phase or workload.
std::vector<Phase> chosen_phases(const Problem& problem, const std::vector<Phase>& wanted);
std::vector<const Generator*> chosen_workloads(const Problem& problem, const std::vector<std::string>& wanted);

/// `k`, or the workload's own. Throws InputError if the workload has no such parameter.
std::optional<double> output_size_for(const WorkloadInfo& workload, std::optional<double> k);

}  // namespace geobound
