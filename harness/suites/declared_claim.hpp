/// Claims as data: reads a [[claim]] table of a suite file. docs/commands.md gives its keys.
#pragma once

#include "geobound/harness/model/outside_program.hpp"
#include "geobound/harness/model/registry.hpp"
#include "geobound/harness/suites/toml_section.hpp"

namespace geobound {

/// Reads the table, with its [[claim.part]] and [[claim.limit]] tables. `programs` are the outside programs in the
/// registry. Throws LocatedError for anything that would keep the claim from being run and judged.
Claim read_declared_claim(TomlSection& section, const Registry& registry, std::span<const OutsideProgram> programs);

}  // namespace geobound
