#include "geobound/harness/runner/query_tally.hpp"

#include <numeric>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/query/batch.hpp"

namespace geobound {
namespace {

QueryTally tally_group(const Index& index, Phase phase, std::size_t begin, std::size_t end) {
  OperationCounter ops;
  AnswerList answers;
  std::vector<std::size_t> counts(end - begin);
  phase == Phase::kCount ? index.count(begin, counts, &ops) : index.report(begin, end, answers, &ops);
  return {end - begin, ops.work(), std::reduce(counts.begin(), counts.end(), answers.id_count())};
}

}  // namespace

QueryTally tally_queries(const Index& index, Phase phase, std::size_t most_queries, double enough_operations,
                         Workers& workers) {
  const std::size_t group = index.is_offline() ? most_queries : kGroupSize;
  QueryTally total;
  const auto is_done = [&] {
    return total.queries == most_queries || static_cast<double>(total.operations) >= enough_operations;
  };
  while (!is_done()) {
    // Each round counts several groups in parallel, and groups past the stopping point are discarded. A round is about
    // a quarter of the work done so far, which limits that waste.
    const std::size_t first = total.queries;
    std::vector<QueryTally> round(std::min(2 + first / group / 4, ceil_div(most_queries - first, group)));
    NoCounter none;
    workers.run([&] {
      parallel_tasks(round.size(), none, [&](std::size_t i, NoCounter& /*branch*/) {
        round[i] = tally_group(index, phase, first + i * group, std::min(first + (i + 1) * group, most_queries));
      });
    });
    for (auto part = round.begin(); part != round.end() && !is_done(); ++part) {
      total = {total.queries + part->queries, total.operations + part->operations, total.output + part->output};
    }
  }
  return total;
}

}  // namespace geobound
