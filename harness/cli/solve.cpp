#include <fmt/format.h>

#include <cerrno>
#include <cstring>

#include "algorithms/core/limits.hpp"
#include "harness/cli/commands.hpp"
#include "harness/errors.hpp"
#include "harness/runner/query_batch.hpp"

namespace geobound {
namespace {

void append_number(std::integral auto number, std::string& text) {
  const fmt::format_int digits(number);
  text.append(digits.data(), digits.size());
}

void append_answer(std::span<const Id> answer, std::span<const std::int64_t> labels, std::vector<Id>& sorted,
                   std::string& text) {
  sorted.assign(answer.begin(), answer.end());
  std::ranges::sort(sorted);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    if (i > 0) text += ' ';
    append_number(labels.empty() ? std::int64_t{sorted[i]} : labels[sorted[i]], text);
  }
}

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
  for (const std::string& piece : pieces) {
    if (!piece.empty()) std::fwrite(piece.data(), 1, piece.size(), stdout);
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw InputError(std::string("standard output: cannot write: ") + std::strerror(errno));
  }
}

}  // namespace

void solve(const Registry& registry, const SolveRequest& request, Workers& workers) {
  const Problem& problem = registry.problem(request.problem);
  const Structure& structure =
      request.structure.empty() ? problem.default_structure() : problem.structure(request.structure);
  if (request.files.queries.empty()) throw InputError(problem.name + " needs --queries");
  if (request.files.input == "-" && request.files.queries == "-") {
    throw InputError("only one of --input and --queries can be standard input");
  }
  const std::unique_ptr<Dataset> dataset = problem.read(request.files);
  std::unique_ptr<Index> index;
  workers.run([&] { index = structure.build(*dataset, request.options, nullptr); });

  // Any query may return every object, so a batch is sized for that and the output never has to fit in memory.
  constexpr std::size_t kLargestBatch = 1 << 14;
  constexpr std::size_t kBytesPerId = 32;  // In the answer lists and as text, with room for both to grow.
  const std::size_t affordable = memory_limit() / 2 / kBytesPerId / (dataset->object_count() + 1);
  const std::size_t step = request.count ? kLargestBatch : std::clamp<std::size_t>(affordable, 1, kLargestBatch);
  for (std::size_t first = 0; first < dataset->query_count(); first += step) {
    const std::size_t size = std::min(step, dataset->query_count() - first);
    QueryBatch batch(*index, request.count);
    batch.run(first, size, workers);
    print_batch(batch, size, request.count, dataset->labels(), workers);
  }
}

}  // namespace geobound
