/// A program in any language that takes the place of a structure. docs/outside-programs.md gives the protocol.
#pragma once

#include "geobound/harness/model/case.hpp"

namespace geobound {

struct OutsideProgram {
  std::string name;                  // What results and claims call it.
  std::string problem;               // A program that solves several problems is declared once for each.
  std::vector<std::string> command;  // The program and its arguments. No shell is involved.
  std::string folder;                // Where it starts, as an absolute path.
  Kind kind = Kind::kPeer;
  /// Whether it promises to tell its own counts. A claim can rest only on a count that is promised.
  bool reports_operations = false;
  bool reports_bytes = false;
};

/// The program that solves the problem under this name, or null if the structure is compiled in.
inline const OutsideProgram* find_program(std::span<const OutsideProgram> programs, const std::string& problem,
                                          const std::string& structure) {
  for (const OutsideProgram& program : programs) {
    if (program.problem == problem && program.name == structure) return &program;
  }
  return nullptr;
}

}  // namespace geobound
