/// Holds the answers of a batch against the oracle, query by query.
#pragma once

#include <span>

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Checks every query if the oracle can afford that within `oracle_tests`, and otherwise a sample of at least 64: half
/// of it evenly spaced over the batch, half evenly spaced over the answers that are not empty.
/// Sets `checked`, and on a mismatch the status and a note on the first one.
void check_reports(const Dataset& dataset, const BatchAnswers& answers, double oracle_tests, Workers& workers,
                   Measurement& measurement);
void check_counts(const Dataset& dataset, std::span<const std::size_t> counts, double oracle_tests, Workers& workers,
                  Measurement& measurement);

}  // namespace geobound
