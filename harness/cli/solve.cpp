/// The command `solve`: reads the input, builds a structure, and prints the answers batch by batch.
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/answer_text.hpp"
#include "geobound/harness/formats/mesh_writer.hpp"
#include "geobound/harness/runner/query_batch.hpp"

namespace geobound {
namespace {

void print_batch(const QueryBatch& batch, std::size_t size, bool counts, std::span<const std::int64_t> labels,
                 Workers& workers) {
  std::vector<std::string> pieces(size);
  share_out_queries(size, workers, [&](std::size_t begin, std::size_t end) {
    std::vector<Id> sorted;
    for (std::size_t query = begin; query < end; ++query) {
      if (counts) {
        append_number(batch.counts()[query], pieces[begin]);
      } else {
        append_answer(batch.answers()[query], labels, sorted, pieces[begin]);
      }
      pieces[begin] += '\n';
    }
  });
  std::ranges::for_each(pieces, print_text);
}

/// How many ids the answers of one batch may hold: as many as fit in half the memory limit. Each batch is printed
/// before the next is run, so the whole output never has to fit in memory.
std::size_t affordable_ids() {
  constexpr std::size_t kBytesPerId = 32;  // In the answer lists and as text, with room for both to grow.
  return memory_limit() / 2 / kBytesPerId;
}

/// Runs batches of equal size, small enough to fit in memory even if every query returns every object.
void print_in_even_batches(const Index& index, const Dataset& dataset, bool count, Workers& workers) {
  constexpr std::size_t kLargestBatch = 1 << 14;
  const std::size_t affordable = affordable_ids() / (dataset.object_count() + 1);
  const std::size_t step = count ? kLargestBatch : std::clamp<std::size_t>(affordable, 1, kLargestBatch);
  for (std::size_t first = 0; first < dataset.query_count(); first += step) {
    const std::size_t size = std::min(step, dataset.query_count() - first);
    QueryBatch batch(index, count);
    batch.run(first, size, workers);
    print_batch(batch, size, count, dataset.labels(), workers);
  }
}

/// For offline structures, which sweep over all objects once per batch, so that batches should be few. A first sweep
/// counts the answers. With those counts, each later batch takes as many queries as fit in memory.
void print_in_few_batches(const Index& index, const Dataset& dataset, bool count, Workers& workers) {
  QueryBatch counted(index, true);
  counted.run(0, dataset.query_count(), workers);
  if (count) return print_batch(counted, dataset.query_count(), true, {}, workers);
  for (std::size_t first = 0, end = 0; first < dataset.query_count(); first = end) {
    for (std::size_t ids = 0; end < dataset.query_count() && ids <= affordable_ids(); ++end)
      ids += counted.counts()[end] + 1;
    QueryBatch batch(index, false);
    batch.run(first, end - first, workers);
    print_batch(batch, end - first, false, dataset.labels(), workers);
  }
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
    const std::unique_ptr<Dataset> dataset = problem.read(request.files);
    return workers.run(
        [&] { structure.print(*dataset, {request.options.seed, request.count, request.mesh, request.measures}); });
  }
  if (request.files.queries.empty()) throw InputError(problem.name + " needs --queries");
  if (request.files.input == "-" && request.files.queries == "-") {
    throw InputError("only one of --input and --queries can be standard input");
  }
  const std::unique_ptr<Dataset> dataset = problem.read(request.files);
  std::unique_ptr<Index> index;
  workers.run([&] { index = structure.build(*dataset, request.options, nullptr); });
  (index->is_offline() ? print_in_few_batches : print_in_even_batches)(*index, *dataset, request.count, workers);
}

}  // namespace geobound
