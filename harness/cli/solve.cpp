/// The command `solve`: reads the input, builds a structure, and prints the answers batch by batch.
#include "geobound/harness/cli/answer_printer.hpp"
#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/output/mesh_writer.hpp"

namespace geobound {
namespace {

/// The readers parse in parallel, so they must run on the threads that the user chose.
std::unique_ptr<Dataset> read_files(const Problem& problem, const InputFiles& files, Workers& workers) {
  std::unique_ptr<Dataset> dataset;
  workers.run([&] { dataset = problem.read(files); });
  return dataset;
}

}  // namespace

void solve(const Registry& registry, const SolveRequest& request, Workers& workers) {
  const Problem& problem = registry.problem(request.problem);
  const Structure structure =
      request.structure.empty() ? problem.default_structure() : problem.configured(request.structure);
  if ((request.measures || !request.mesh.empty()) && problem.form != Form::kSolid) {
    throw InputError(problem.name + " gives no solid for --mesh or --measures");
  }
  if (!request.mesh.empty()) {
    check_mesh_name(request.mesh);
    if (std::error_code missing; std::filesystem::equivalent(request.mesh, request.files.input, missing)) {
      throw InputError(request.mesh + ": --mesh would replace the input");
    }
  }
  if (problem.is_one_shot()) {
    if (request.count && problem.form != Form::kCountableOneShot)
      throw InputError(problem.name + " has nothing to --count");
    const std::unique_ptr<Dataset> dataset = read_files(problem, request.files, workers);
    return workers.run([&] {
      structure.print(*dataset,
                      {request.options.seed, request.count, request.mesh, request.measures, dataset->spelling()});
    });
  }
  if (request.files.queries.empty()) throw InputError(problem.name + " needs --queries");
  if (request.files.input == "-" && request.files.queries == "-") {
    throw InputError("only one of --input and --queries can be standard input");
  }
  const std::unique_ptr<Dataset> dataset = read_files(problem, request.files, workers);
  std::unique_ptr<Index> index;
  workers.run([&] { index = structure.build(*dataset, request.options, nullptr); });
  print_answers(*index, *dataset, request.count, workers);
}

}  // namespace geobound
