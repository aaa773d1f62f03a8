/// Measures a case whose structure is an outside program. We hold the clock: it runs from a request such as "build 20"
/// to its reply, so the program's start, its input and the printing of its answers are not timed.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// What serve_one_case() is to our own structures: it reads the case and the program from standard input, and prints a
/// line for each measurement. Whatever the program does, each phase gets a status.
void serve_outside_case(const Registry& registry);

}  // namespace geobound
