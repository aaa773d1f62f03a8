/// Fetches the answers of an outside program, and checks them. Each function throws ProgramFailure as Dialogue does.
#pragma once

#include "geobound/harness/outside/dialogue.hpp"

namespace geobound {

/// Checks the answers to the first `queries` queries with the oracle, after the request "report" or "count". Sets the
/// measurement's k and checked, and for a wrong answer its status and note.
void check_program_queries(Dialogue& dialogue, const Dataset& dataset, std::size_t queries, double oracle_tests,
                           Workers& workers, Measurement& measurement);

/// The same for a one-shot problem, whose oracle takes no text. The oracle checks the answer of the problem's default
/// method, and the program must print that answer as `geobound solve` does. `scratch` is a folder for the text.
void check_program_solution(Dialogue& dialogue, const Problem& problem, const Dataset& dataset, double oracle_tests,
                            const std::filesystem::path& scratch, Workers& workers, Measurement& measurement);

}  // namespace geobound
