/// Checks a structure's reports and counts, for single queries and for batches, against a loop over all objects.
#pragma once

#include <gtest/gtest.h>

#include "geobound/algorithms/base/query/batch.hpp"

namespace geobound::tests {

inline std::vector<Id> sorted(std::span<const Id> ids) {
  std::vector<Id> result(ids.begin(), ids.end());
  std::sort(result.begin(), result.end());
  return result;
}

template <class Structure, class Object, class Query>
void expect_answers(const std::vector<Object>& objects, const std::vector<Query>& queries,
                    const std::vector<std::vector<Id>>& answers) {
  static_assert(SearchStructure<Structure, Object, Query>);
  const Structure structure(objects);
  NoCounter ops;
  AnswerList batch;
  std::vector<std::size_t> counts(queries.size());
  report_each<Query>(structure, queries, batch);
  count_each<Query>(structure, queries, counts);
  ASSERT_EQ(batch.size(), queries.size());
  for (std::size_t q = 0; q < queries.size(); ++q) {
    const std::vector<Id>& expected = answers[q];
    std::vector<Id> alone;
    structure.report(queries[q], [&](Id id) { alone.push_back(id); });
    ASSERT_EQ(sorted(alone), expected) << "query " << q;
    ASSERT_EQ(sorted(batch[q]), expected) << "query " << q << " in a batch";
    ASSERT_EQ(count_one(structure, queries[q], ops), expected.size()) << "query " << q;
    ASSERT_EQ(counts[q], expected.size()) << "query " << q << " in a batch";
  }
}

template <class Structure, class Object, class Query>
void expect_right_answers(const std::vector<Object>& objects, const std::vector<Query>& queries, const auto& matches) {
  std::vector<std::vector<Id>> answers(queries.size());
  for (std::size_t q = 0; q < queries.size(); ++q) {
    for (Id id = 0; id < objects.size(); ++id) {
      if (matches(objects[id], queries[q])) answers[q].push_back(id);
    }
  }
  expect_answers<Structure>(objects, queries, answers);
}

}  // namespace geobound::tests
