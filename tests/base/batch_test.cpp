#include "geobound/algorithms/base/query/batch.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <numeric>

namespace geobound::tests {
namespace {

/// The answer to the query q is the ids below q, so a test knows it without a search. It has no count().
struct IdsBelow {
  static void report(Id query, IdSink auto&& sink) {
    for (Id id = 0; id < query; ++id) sink(id);
  }
};

/// Its count() is wrong on purpose, which shows whether a count came from there or from report().
struct WithOwnCount : IdsBelow {
  static std::size_t count(Id query) { return query + 1000; }
};

struct OfflineIdsBelow : IdsBelow {
  static constexpr bool kOffline = true;
  mutable std::atomic<int> sweeps = 0;

  void report_batch(std::span<const Id> queries, AnswerList& answers, Counter auto& /*ops*/) const {
    ++sweeps;
    report_each(IdsBelow{}, queries, answers);
  }
  void count_batch(std::span<const Id> queries, std::span<std::size_t> counts, Counter auto& /*ops*/) const {
    ++sweeps;
    count_each(IdsBelow{}, queries, counts);
  }
};

std::vector<Id> some_queries(std::size_t count) {
  std::vector<Id> queries(count);
  for (std::size_t i = 0; i < count; ++i) queries[i] = static_cast<Id>(i % 13);
  return queries;
}

void expect_ids_below(const auto& structure, std::span<const Id> queries, Workers& workers) {
  BatchAnswers answers;
  report_all(structure, queries, workers, answers);
  std::vector<std::size_t> counts(queries.size(), 99);
  count_all(structure, queries, workers, counts);
  ASSERT_EQ(answers.size(), queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    std::vector<Id> expected(queries[i]);
    std::iota(expected.begin(), expected.end(), 0);
    ASSERT_TRUE(std::ranges::equal(answers[i], expected)) << "query " << i;
    ASSERT_EQ(counts[i], queries[i]) << "query " << i;
  }
}

TEST(Batch, EveryQueryGetsItsOwnAnswerOnAnyNumberOfThreads) {
  for (const Runtime runtime : {Runtime::kOpenMp, Runtime::kTbb}) {
    for (const int threads : {1, 3}) {
      Workers workers(threads, runtime);
      for (const std::size_t count : {0, 1, 47, 1001}) expect_ids_below(IdsBelow{}, some_queries(count), workers);
    }
  }
}

TEST(Batch, CountsComeFromTheStructureIfItCanCount) {
  Workers workers(2);
  const std::vector<Id> queries{3, 0};
  std::vector<std::size_t> counts(2);
  count_all<Id>(WithOwnCount{}, queries, workers, counts);
  EXPECT_EQ(counts, (std::vector<std::size_t>{1003, 1000}));
}

TEST(Batch, AnOfflineStructureSweepsOnceForEachBatch) {
  Workers workers(3);
  const OfflineIdsBelow structure;
  expect_ids_below(structure, some_queries(1001), workers);
  EXPECT_EQ(structure.sweeps, 2);  // One for the reports and one for the counts.
}

}  // namespace
}  // namespace geobound::tests
