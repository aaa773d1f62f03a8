/// Compares the machine instructions that two programs execute, as counted by valgrind's tool callgrind. This finds
/// code that has become slower although it does the same operations, and noise on the machine does not affect it.
#pragma once

#include "geobound/harness/gate/check.hpp"
#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// The hidden subcommand with which each program is started under callgrind.
inline constexpr const char* kInstructionsCommand = "run-for-callgrind";

/// Runs each phase of each case once in both programs, on one thread and with at most 512 queries. Throws InputError if
/// valgrind is missing, if a program is stripped, or if no case runs in the old program.
Checks compare_instructions(std::span<const Case> cases, const std::string& old_program, const std::string& new_program,
                            const Limits& limits, const Thresholds& thresholds);

/// What kInstructionsCommand does in the child process: reads a case from standard input, and runs its phases.
void serve_instruction_count(const Registry& registry);

}  // namespace geobound
