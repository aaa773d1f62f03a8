/// Counts the operations of a structure's queries.
#pragma once

#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Totals over the queries that were counted. `output` is the sum of their answer sizes.
struct QueryTally {
  std::size_t queries = 0;
  std::size_t operations = 0;
  std::size_t output = 0;
};

/// Counts queries from the first onwards, a group at a time, until it has counted `most_queries` queries or
/// `enough_operations` operations. The stopping point depends on neither the clock nor the number of threads, so the
/// result is the same in every run.
QueryTally tally_queries(const Index& index, Phase phase, std::size_t most_queries, double enough_operations,
                         Workers& workers);

}  // namespace geobound
