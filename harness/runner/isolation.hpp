/// Runs each case in a child process, so that a crash, a time-out or a lack of memory ends only that case. The child is
/// this same program, started with the hidden command kChildCommand.
#pragma once

#include "geobound/harness/model/outside_program.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

inline constexpr const char* kChildCommand = "measure-one-case";
/// Takes its place if the structure is an outside program.
inline constexpr const char* kOutsideChildCommand = "measure-outside-case";

/// Measures the case in a child process. The result has a measurement for every phase. If the child crashes or exceeds
/// a limit, the unfinished phases get that as their status, and nothing is thrown. `programs` are the outside programs
/// among the registry's structures.
CaseResult run_isolated(const Registry& registry, const Case& spec, const Limits& limits,
                        std::span<const OutsideProgram> programs = {});

/// Like run_isolated(), but the child is `program`, which may be another release of geobound. The regression gate uses
/// this to time two programs.
std::vector<Measurement> measure_with(const std::string& program, const Case& spec, const Limits& limits,
                                      std::span<const OutsideProgram> programs = {});

/// The child's side. It reads the case from standard input, and prints a line for each measurement.
void serve_one_case(const Registry& registry);

/// What a child is asked to measure.
struct ChildRequest {
  Case spec;
  Limits limits;
  std::optional<OutsideProgram> program;
};

/// The first and the last step of every child. Reading the request also turns off core dumps.
ChildRequest read_child_request();
void print_measurement(const Measurement& measurement);

}  // namespace geobound
