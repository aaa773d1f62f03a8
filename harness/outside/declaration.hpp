/// What is done with an outside program before it runs: it is registered, looked for, and given a checksum.
#pragma once

#include "geobound/harness/model/outside_program.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// Returns the text if it may name a program or a declared claim: it has only letters, digits, '-' and '_', since it
/// becomes part of case ids and file names. Throws InputError otherwise.
std::string parse_plain_name(const std::string& text);

/// Adds the program to its problem's structures, so that benchmarks and claims can name it. Throws InputError if the
/// problem is unknown, or the name is taken or not plain.
void register_program(Registry& registry, const OutsideProgram& program);

/// Throws InputError unless the first word of the command is a program that can be started.
void require_startable(const OutsideProgram& program);

/// Identifies the program by its declaration, and by the contents of the files that its command names, such as its
/// script. With it, a resumed run notices that the program has changed.
std::string program_checksum(const OutsideProgram& program);

}  // namespace geobound
