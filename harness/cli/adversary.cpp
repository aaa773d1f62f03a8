/// The command `adversary`: searches for a costly input, saves it, and checks the structure's answers on it.
#include <fmt/format.h>

#include "geobound/harness/adversary/search.hpp"
#include "geobound/harness/cli/commands.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/runner/bench_plan.hpp"
#include "geobound/harness/runner/checker.hpp"
#include "geobound/harness/runner/query_batch.hpp"

namespace geobound {
namespace {

/// Describes the structure's wrong answer on this input, or returns an empty string if the check finds none.
std::string fault_on(const Dataset& dataset, const Structure& structure, std::uint64_t seed, Workers& workers) {
  const double oracle_tests = Effort().oracle_tests;
  std::unique_ptr<Index> index;
  workers.run([&] { index = structure.build(dataset, {seed}, nullptr); });
  if (const auto* solution = dynamic_cast<const Solution*>(index.get())) {
    return solution->check(oracle_tests, workers).fault;
  }
  Measurement checked;
  QueryBatch reports(*index, false);
  reports.run(0, dataset.query_count(), workers);
  check_reports(dataset, reports.answers(), oracle_tests, workers, checked);
  QueryBatch counts(*index, true);
  counts.run(0, dataset.query_count(), workers);
  check_counts(dataset, counts.counts(), oracle_tests, workers, checked);
  return checked.note;
}

void print_step(const Suspect& suspect) {
  const Score& score = suspect.score;
  fmt::print("{:>6} {:>12.0f} {:>10.1f} {:>9.2f}  {}\n", suspect.step, score.operations, score.k, score.ratio,
             suspect.history.back());
  std::fflush(stdout);
}

}  // namespace

int run_adversary(const Registry& registry, const AdversaryRequest& request, Workers& workers) {
  const Problem& problem = registry.problem(request.problem);
  const Structure structure =
      request.structure.empty() ? problem.default_structure() : problem.configured(request.structure);
  if (request.phase) chosen_phases(problem, {*request.phase});
  if (request.n < 2) throw InputError("--n: the adversary needs at least two objects");
  const Objective objective(registry, problem, structure, request.phase, request.bound, request.seed);
  const SearchPlan plan{chosen_workloads(problem, request.workloads), request.n, request.steps, request.seed};
  const std::filesystem::path out = request.out;
  make_folder(out);

  fmt::print("{} {}, n = {}: operations per {} over {}\n", problem.name, structure.info.name, request.n,
             name_of(objective.phase()), objective.bound());
  fmt::print("{:>6} {:>12} {:>10} {:>9}  {}\n", "step", "operations", "k", "ratio", "last move");
  std::optional<double> first;
  double shown = -1;
  const auto show_leaps = [&](const Suspect& suspect) {
    first = first.value_or(suspect.score.ratio);
    if (suspect.score.ratio <= 1.1 * shown) return;
    shown = suspect.score.ratio;
    print_step(suspect);
  };
  Suspect worst;
  workers.run([&] { worst = find_worst_input(objective, plan, show_leaps); });
  if (worst.score.ratio > shown) print_step(worst);
  worst.dataset->write(out);
  fmt::print("worst ratio {:.2f}, {:.1f} times the first, after {} moves from {}: {}\n", worst.score.ratio,
             worst.score.ratio / std::max(first.value_or(0), 1e-9), worst.history.size() - 1, worst.history.front(),
             (out / "input.txt").string());

  const std::string fault = fault_on(*worst.dataset, structure, request.seed, workers);
  if (fault.empty()) return kExitDone;
  fmt::print(stderr, "geobound: wrong answer on that input: {}\n", fault);
  return kExitFailedCheck;
}

}  // namespace geobound
