/// Counts the operations of a structure's queries.
#pragma once

#include "geobound/harness/model/case.hpp"

namespace geobound {

struct QueryTally {
  std::size_t queries = 0;
  std::size_t operations = 0;
  std::size_t output = 0;
};

/// Takes the first queries, group by group, until it has `most_queries` or enough operations. That depends on the
/// counts alone, never on the clock or the threads, so the result repeats exactly.
QueryTally tally_queries(const Index& index, Phase phase, std::size_t most_queries, double enough_operations,
                         Workers& workers);

}  // namespace geobound
