/// The whole program, for any registry: a main() that adds structures or claims of its own gets every command for them.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// Runs the command that the arguments name, and returns the exit status. Errors are printed, not thrown. The runner
/// measures each case by starting this executable again with a hidden command, so main() must always call this
/// function.
int run_command_line(int argc, const char* const* argv, const Registry& registry);

}  // namespace geobound
