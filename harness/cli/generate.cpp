/// The command `generate`: writes a workload to files.
#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/runner/bench_plan.hpp"

namespace geobound {

void generate(const Registry& registry, const GenerateRequest& request, Workers& workers) {
  const Problem& problem = registry.problem(request.problem);
  const Generator& workload = request.workload.empty() ? problem.workloads.at(0) : problem.workload(request.workload);
  const WorkloadSpec spec{request.n, request.queries, output_size_for(workload.info, request.k).value_or(0),
                          request.seed};
  std::unique_ptr<Dataset> dataset;
  workers.run([&] { dataset = workload.generate(spec); });
  make_folder(request.out);
  dataset->write(request.out);
}

}  // namespace geobound
