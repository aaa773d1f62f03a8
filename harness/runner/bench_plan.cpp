#include "geobound/harness/runner/bench_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/runner/checksum.hpp"

namespace geobound {
namespace {

template <class T>
std::vector<T> or_else(const std::vector<T>& given, const std::vector<T>& fallback) {
  return given.empty() ? fallback : given;
}

std::vector<std::string> chosen_structures(const Problem& problem, const std::vector<std::string>& wanted) {
  std::vector<std::string> names;
  for (const std::string& word : or_else(wanted, {"all"})) {
    const std::size_t before = names.size();
    for (const Structure& structure : problem.structures) {
      const bool is_default = word == "default" && &structure == &problem.default_structure();
      if (is_default || word == "all" || word == name_of(structure.info.kind)) names.push_back(structure.info.name);
    }
    // A build without peers can still run a suite that asks for them.
    if (names.size() == before && word != name_of(Kind::kPeer)) names.push_back(problem.configured(word).info.name);
  }
  if (names.empty()) throw InputError("this build has no peers for " + problem.name);
  return names;
}

Case file_input(const Problem& problem, const BenchRequest& request) {
  const InputFiles& files = request.files;
  if (!request.workloads.empty() || !request.sizes.empty() || !request.ks.empty()) {
    throw InputError("an input file fixes the workload, n and k; give one or the other");
  }
  if (files.queries.empty() && !problem.is_one_shot())
    throw InputError(problem.name + " needs a file of queries as well as the input");
  Case input;
  input.files = files;
  for (const std::filesystem::path path : {files.input, files.queries}) {
    if (path.empty()) continue;
    input.workload += (input.workload.empty() ? "" : "+") + path.filename().string();
    if (request.optional_files && !exists(path)) input.skip_reason = path.string() + " is not there";
    if (path == "-" || is_fifo(path))
      throw InputError(path.string() + ": every case reads it again, so it must be a file");
    input.fingerprint += file_checksum(path);
  }
  if (input.skip_reason.empty()) {
    const std::unique_ptr<Dataset> dataset = problem.read(files);
    input.n = dataset->object_count();
    input.queries = dataset->query_count();
  }
  return input;
}

std::vector<Case> generated_inputs(const Problem& problem, const BenchRequest& request) {
  if (!request.files.queries.empty()) throw InputError("a file of queries needs an input file");
  std::vector<Case> inputs;
  Case input;
  for (const Generator* workload : chosen_workloads(problem, request.workloads)) {
    input.workload = workload->info.name;
    for (const auto k : or_else<std::optional<double>>({request.ks.begin(), request.ks.end()}, {std::nullopt})) {
      input.k = output_size_for(workload->info, k);
      for (const std::size_t n : or_else(request.sizes, {100'000})) {
        input.n = checked_object_count(n);
        // Between 2^16 and 2^20 queries: too many for the cache to hold or the branch predictor to learn.
        input.queries = problem.is_one_shot() ? 0 : std::clamp<std::size_t>(n, 1 << 16, 1 << 20);
        inputs.push_back(input);
      }
    }
  }
  return inputs;
}

}  // namespace

std::vector<Phase> chosen_phases(const Problem& problem, const std::vector<Phase>& wanted) {
  std::vector<Phase> phases{Phase::kBuild, Phase::kReport, Phase::kCount};
  if (problem.is_one_shot()) phases = {Phase::kSolve};
  if (wanted.empty()) return phases;
  if (problem.form == Form::kCountableOneShot) phases.push_back(Phase::kCount);
  for (const Phase phase : wanted) {
    if (std::ranges::count(phases, phase) > 0) continue;
    std::vector<std::string> names(phases.size());
    std::ranges::transform(phases, names.begin(), [](Phase known) { return name_of(known); });
    throw InputError(
        fmt::format("{} has no phase '{}'; choose from {}", problem.name, name_of(phase), fmt::join(names, ", ")));
  }
  return wanted;
}

std::vector<const Generator*> chosen_workloads(const Problem& problem, const std::vector<std::string>& wanted) {
  std::vector<const Generator*> workloads;
  if (wanted == std::vector<std::string>{"all"}) {
    for (const Generator& generator : problem.workloads) workloads.push_back(&generator);
  } else {
    for (const std::string& name : or_else(wanted, {problem.workloads.at(0).info.name})) {
      workloads.push_back(&problem.workload(name));
    }
  }
  return workloads;
}

std::optional<double> output_size_for(const WorkloadInfo& workload, std::optional<double> k) {
  if (!k) return workload.default_k;
  if (!workload.default_k) throw InputError("the geometry of the workload " + workload.name + " fixes k; leave it out");
  return k;
}

void plan_bench(const Registry& registry, const BenchRequest& request, Campaign& campaign) {
  const Problem& problem = registry.problem(request.problem);
  const std::vector<std::string> structures = chosen_structures(problem, request.structures);
  for (Case spec :
       request.files.input.empty() ? generated_inputs(problem, request) : std::vector{file_input(problem, request)}) {
    if (std::ranges::count(request.excepted_workloads, spec.workload) > 0) continue;
    spec.problem = problem.name;
    spec.seed = request.seed;
    spec.effort = request.effort;
    spec.phases = chosen_phases(problem, request.phases);
    for (const std::string& structure : structures) {
      if (std::ranges::count(request.excepted_structures, structure) > 0) continue;
      spec.structure = structure;
      for (const Runtime runtime : or_else(request.runtimes, {Runtime::kOpenMp})) {
        spec.runtime = runtime;
        for (const int threads : or_else(request.threads, {1})) {
          spec.threads = threads;
          campaign.add(spec);
        }
      }
    }
  }
}

}  // namespace geobound
