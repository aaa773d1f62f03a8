/// Compares the answers of a batch with those of the oracle, which tests every object against each query.
#pragma once

#include <span>

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/harness/model/case.hpp"

namespace geobound {

/// Checks every query if that takes at most `oracle_tests` tests, at n tests per query. Otherwise it checks a
/// systematic sample, as large as that budget allows but aiming at 64 queries or more. Half of the sample is evenly
/// spaced over the batch, and half over the queries with non-empty answers.
/// Sets measurement.checked. On a mismatch, it also sets the status to kWrong and describes the first one in the note.
void check_reports(const Dataset& dataset, const BatchAnswers& answers, double oracle_tests, Workers& workers,
                   Measurement& measurement);
void check_counts(const Dataset& dataset, std::span<const std::size_t> counts, double oracle_tests, Workers& workers,
                  Measurement& measurement);

}  // namespace geobound
