/// Counts machine instructions under callgrind, which finds slow code that does the same operations.
#pragma once

#include "geobound/harness/gate/check.hpp"
#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

inline constexpr const char* kInstructionsCommand = "run-for-callgrind";

/// Each phase runs once, on one thread. Throws InputError if valgrind is missing, or a program is too old for this.
Checks compare_instructions(std::span<const Case> cases, const std::string& old_program, const std::string& new_program,
                            const Limits& limits, const Thresholds& thresholds);

/// The child's side. It reads the case from standard input.
void serve_instruction_count(const Registry& registry);

}  // namespace geobound
