/// Runs the queries of `solve` in batches, and prints a line for each record of the query file.
#pragma once

#include "geobound/harness/model/problem.hpp"

namespace geobound {

/// Prints the ids of each answer or, with `count`, their number. Answers are printed as they come, so the whole
/// output never has to fit in memory. Throws InputError if standard output cannot be written.
void print_answers(const Index& index, const Dataset& dataset, bool count, Workers& workers);

}  // namespace geobound
