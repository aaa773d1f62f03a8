/// The gate's findings for a terminal, a pull request, and a CI server.
#pragma once

#include "geobound/harness/gate/check.hpp"

namespace geobound {

bool has_regression(const Checks& checks);

/// These two count the unchanged checks, and list the others.
std::string gate_table(const Checks& checks);
std::string gate_markdown(const Checks& checks);

/// A test case for each check.
std::string gate_junit(const Checks& checks);

}  // namespace geobound
