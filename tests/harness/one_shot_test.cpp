/// Runs every registered method of each one-shot problem on every workload of that problem.
#include <gtest/gtest.h>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "support/registered.hpp"

namespace geobound::tests {
namespace {

class EveryOneShotProblem : public RegisteredProblem {};

std::optional<double> checked_output_size(const Structure& structure, const Dataset& dataset, Output output,
                                          Workers& workers) {
  std::unique_ptr<Index> index;
  workers.run([&] { index = structure.build(dataset, {1, output}, nullptr); });
  const auto& solution = dynamic_cast<const Solution&>(*index);
  EXPECT_EQ(solution.check(2e6, workers).fault, "") << structure.info.name;
  return solution.output_size();
}

TEST_P(EveryOneShotProblem, EveryMethodPassesTheCheckOnEveryWorkload) {
  Workers workers(2, Runtime::kTbb);
  for (const Generator& workload : problem().workloads) {
    for (const std::size_t n : {0, 1, 200}) {
      SCOPED_TRACE(workload.info.name + ", n = " + std::to_string(n));
      const auto dataset = workload.generate({n, 0, workload.info.default_k.value_or(0), 3});
      for (const Structure& structure : problem().structures) {
        if (structure.info.kind == Kind::kPeer && &workload != problem().workloads.data()) continue;
        const auto size = checked_output_size(structure, *dataset, Output::kKept, workers);
        if (problem().form != Form::kCountableOneShot) continue;
        EXPECT_EQ(checked_output_size(structure, *dataset, Output::kCounted, workers), size);
      }
    }
  }
}

TEST_P(EveryOneShotProblem, ParallelRunsAreRightAndCountTheSameOperations) {
  const Generator& workload = problem().workloads.front();
  const auto dataset = workload.generate({kGrain + 500, 0, workload.info.default_k.value_or(0), 5});
  for (const Structure& structure : problem().structures) {
    if (structure.info.kind == Kind::kBaseline) continue;
    const auto operations = [&](int threads) {
      OperationCounter ops;
      Workers workers(threads);
      std::unique_ptr<Index> index;
      workers.run([&] { index = structure.build(*dataset, {}, &ops); });
      if (threads > 1) {
        EXPECT_EQ(dynamic_cast<const Solution&>(*index).check(0, workers).fault, "") << structure.info.name;
      }
      return ops.work();
    };
    EXPECT_EQ(operations(1), operations(7)) << structure.info.name;
  }
}

TEST_P(EveryOneShotProblem, TheDefaultIsRightOnLargerInputWithTheOutputSizeAskedFor) {
  constexpr std::size_t kObjects = kGrain + 500;
  const bool k_is_per_object = problem().name.ends_with("-pairs");
  Workers workers(2);
  for (const Generator& workload : problem().workloads) {
    SCOPED_TRACE(workload.info.name);
    const bool has_k = workload.info.default_k.has_value();
    const bool only_count = !has_k && problem().form == Form::kCountableOneShot;
    const auto dataset = workload.generate({kObjects, 0, 8, 1});
    const auto size = checked_output_size(problem().default_structure(), *dataset,
                                          only_count ? Output::kCounted : Output::kKept, workers);
    if (!size || !has_k) continue;
    EXPECT_NEAR(*size / (k_is_per_object ? kObjects : 1), 8, 4);
  }
}

INSTANTIATE_TEST_SUITE_P(Standard, EveryOneShotProblem, testing::ValuesIn(problem_names(true)), test_name);

}  // namespace
}  // namespace geobound::tests
