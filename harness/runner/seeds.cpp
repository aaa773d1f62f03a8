#include "geobound/harness/runner/seeds.hpp"

#include <algorithm>

#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {
namespace {

constexpr std::size_t kCheckedPerSeed = 32;
constexpr std::size_t kCountedPerSeed = 512;

struct SeedOutcome {
  std::vector<Shape> phases;
  bool is_right = true;
};

bool gives_answers(const Index& index, std::span<const std::vector<Id>> expected) {
  AnswerList answers;
  index.report(0, expected.size(), answers, nullptr);
  for (std::size_t query = 0; query < expected.size(); ++query) {
    std::vector<Id> reported(answers[query].begin(), answers[query].end());
    std::ranges::sort(reported);
    if (reported != expected[query]) return false;
  }
  return true;
}

/// The mean cost of a query. The seed number `turn` selects a block of 512 queries, in rotation, so that different
/// seeds are measured on different queries.
double operations_per_query(const Index& index, Phase phase, std::size_t queries, std::size_t turn) {
  const std::size_t size = std::min(kCountedPerSeed, queries);
  if (size == 0) return 0;
  const std::size_t first = turn % (queries / size) * size;
  OperationCounter ops;
  AnswerList answers;
  std::vector<std::size_t> counts(size);
  phase == Phase::kCount ? index.count(first, counts, &ops) : index.report(first, first + size, answers, &ops);
  return static_cast<double>(ops.work()) / static_cast<double>(size);
}

}  // namespace

std::vector<Measurement> sample_seeds(const Structure& structure, const Dataset& dataset, const Case& spec,
                                      Workers& workers) {
  std::vector<std::vector<Id>> expected(std::min(kCheckedPerSeed, dataset.query_count()));
  for (std::size_t query = 0; query < expected.size(); ++query) expected[query] = dataset.expected(query);
  std::vector<SeedOutcome> outcomes(spec.effort.seeds);
  const auto try_seed = [&](std::size_t i, NoCounter& /*branch*/) {
    OperationCounter ops;
    const auto index = structure.build(dataset, {.seed = spec.seed + i * kSeedStep}, &ops);
    const auto* solution = dynamic_cast<const Solution*>(index.get());
    outcomes[i].is_right =
        solution != nullptr ? solution->check(0, workers).fault.empty() : gives_answers(*index, expected);
    for (const Phase phase : spec.phases) {
      const bool is_whole_run = phase == Phase::kBuild || solution != nullptr;
      Shape& values = outcomes[i].phases.emplace_back(is_whole_run ? index->shape() : Shape{});
      values["operations"] = is_whole_run ? static_cast<double>(ops.work())
                                          : operations_per_query(*index, phase, dataset.query_count(), i);
      if (phase == Phase::kBuild) values["bytes"] = static_cast<double>(index->bytes().value_or(0));
    }
  };
  NoCounter none;
  workers.run([&] { parallel_tasks(outcomes.size(), none, try_seed); });

  std::vector<Measurement> measurements(spec.phases.size());
  for (std::size_t phase = 0; phase < measurements.size(); ++phase) {
    Measurement& measurement = measurements[phase];
    measurement.phase = spec.phases[phase];
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      for (const auto& [name, value] : outcomes[i].phases[phase]) measurement.samples[name].push_back(value);
      if (outcomes[i].is_right) continue;
      measurement.status = Status::kWrong;
      measurement.note = "a wrong answer with the seed " + std::to_string(spec.seed + i * kSeedStep);
    }
  }
  return measurements;
}

}  // namespace geobound
