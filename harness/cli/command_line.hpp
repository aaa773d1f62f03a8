/// The whole program, for any registry: a main() that adds structures or claims of its own gets every command for them.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// Returns the exit status. Cases run by starting the same executable again, so main() must always end up here.
int run_command_line(int argc, const char* const* argv, const Registry& registry);

}  // namespace geobound
