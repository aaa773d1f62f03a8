/// Every registered structure on every registered workload, so a new one is tested as soon as it is added.
#include "geobound/harness/model/registry.hpp"

#include <gtest/gtest.h>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/runner/checker.hpp"
#include "geobound/harness/runner/query_batch.hpp"
#include "support/registered.hpp"

namespace geobound::tests {
namespace {

class EveryProblem : public RegisteredProblem {};

/// Whether the structure takes quadratic space on every input, so that it can be tested on small inputs only.
bool is_huge(const Structure& structure) {
  return structure.info.space == "n^(2+e)" || structure.info.name == "dual-arrangement";
}

/// Whether the answers of a peer rest on our own search of its tree or on our own tests, and so must always be right.
bool is_exact_peer(const Problem& problem, const std::string& name) {
  const auto among = [](const std::string& word, std::initializer_list<std::string> words) {
    return std::ranges::count(words, word) > 0;
  };
  return among(name, {"absl-btree", "boost-rtree-exact", "nanoflann", "sdsl-wavelet"}) ||
         (name == "boost-rtree" && among(problem.name, {"halfplane", "wedge", "triangle", "polygon", "line-cross"}));
}

void expect_oracles_answers(const Structure& structure, const Dataset& dataset, Workers& workers) {
  std::unique_ptr<Index> index;
  workers.run([&] { index = structure.build(dataset, {}, nullptr); });
  Measurement outcome;
  QueryBatch reports(*index, false);
  reports.run(0, dataset.query_count(), workers);
  check_reports(dataset, reports.answers(), 1e9, workers, outcome);
  QueryBatch counts(*index, true);
  counts.run(0, dataset.query_count(), workers);
  check_counts(dataset, counts.counts(), 1e9, workers, outcome);
  EXPECT_EQ(outcome.checked, dataset.query_count());
  EXPECT_EQ(outcome.status, Status::kOk) << structure.info.name << ": " << outcome.note;
}

TEST_P(EveryProblem, EveryStructureAgreesWithTheOracleOnEveryWorkload) {
  Workers workers(2, Runtime::kTbb);
  for (const Generator& workload : problem().workloads) {
    for (const std::size_t n : {0, 1, 20, 600}) {
      SCOPED_TRACE(workload.info.name + ", n = " + std::to_string(n));
      const auto dataset = workload.generate({n, 70, workload.info.default_k.value_or(0), 3});
      for (const Structure& structure : problem().structures) {
        // Peers are tested to show that we call them correctly. Most need not be right on degenerate input.
        const bool may_err = structure.info.kind == Kind::kPeer && !is_exact_peer(problem(), structure.info.name);
        if (may_err && &workload != problem().workloads.data()) continue;
        if (n <= 20 || !is_huge(structure)) expect_oracles_answers(structure, *dataset, workers);
      }
    }
  }
}

TEST_P(EveryProblem, ParallelBuildsGiveTheSameStructureAndTheRightAnswers) {
  const Generator& workload = problem().workloads.front();
  const auto large = workload.generate({2 * kGrain + 1000, 40, workload.info.default_k.value_or(0), 5});
  const auto small = workload.generate({24, 40, workload.info.default_k.value_or(0), 5});
  for (const Structure& structure : problem().structures) {
    if (!structure.counts_operations) continue;
    const auto& dataset = is_huge(structure) ? small : large;
    const auto fingerprint = [&](int threads) {
      Workers workers(threads);
      OperationCounter ops;
      std::unique_ptr<Index> index;
      workers.run([&] { index = structure.build(*dataset, {}, &ops); });
      AnswerList answers;
      index->report(0, dataset->query_count(), answers, &ops);
      return std::tuple(ops.work(), ops.span(), index->bytes());
    };
    EXPECT_EQ(fingerprint(1), fingerprint(7)) << structure.info.name;
    Workers workers(3);
    expect_oracles_answers(structure, *dataset, workers);
  }
}

TEST_P(EveryProblem, WorkloadsDeliverAboutTheOutputSizeAskedFor) {
  for (const Generator& workload : problem().workloads) {
    for (const double k : {8.0, 32.0}) {
      if (!workload.info.default_k) continue;
      const auto dataset = workload.generate({4000, 150, k, 1});
      double mean = 0;
      for (std::size_t query = 0; query < 150; ++query)
        mean += static_cast<double>(dataset->expected(query).size()) / 150;
      EXPECT_GT(mean, 0.45 * k) << workload.info.name;
      EXPECT_LT(mean, 1.5 * k) << workload.info.name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Standard, EveryProblem, testing::ValuesIn(problem_names(false)), test_name);

TEST(Registry, SettingsAfterANameReachTheStructure) {
  const Problem& problem = registry().problem("halfplane");
  const auto dataset = problem.workloads.front().generate({300, 1, 0, 1});
  const auto r_of = [&](const std::string& name) {
    return problem.configured(name).build(*dataset, {}, nullptr)->shape().at("r");
  };
  EXPECT_EQ(r_of("partition-tree"), 64);
  EXPECT_EQ(r_of("partition-tree:leaf=1:r=9"), 9);
  for (const char* bad : {"partition-tree:", "partition-tree:r", "partition-tree:r=3", "partition-tree:r=4.5",
                          "partition-tree:r=nan", "partition-tree:q=4", "scan:r=4"}) {
    EXPECT_THROW((void)problem.configured(bad), InputError) << bad;
  }
}

TEST(Registry, RefusesANameTwice) {
  Registry copy = registry();
  EXPECT_THROW(copy.add(registry().claims().front()), InputError);
  EXPECT_THROW(copy.add("stab", registry().problem("stab").default_structure()), InputError);
}

}  // namespace
}  // namespace geobound::tests
