/// Both ends of running a case in a process of its own: the program starts itself again with a hidden command.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

inline constexpr const char* kChildCommand = "measure-one-case";

/// Always has a measurement for every phase: a crash, a time-out or an overrun becomes their status.
CaseResult run_isolated(const Registry& registry, const Case& spec, const Limits& limits);

/// The same in any release of the program, which is how the regression gate times two.
std::vector<Measurement> measure_with(const std::string& program, const Case& spec, const Limits& limits);

/// The child's side. It reads the case from standard input, and prints a line for each measurement.
void serve_one_case(const Registry& registry);

}  // namespace geobound
