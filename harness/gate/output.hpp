/// The gate's findings for a terminal, a pull request, and a CI server.
#pragma once

#include "geobound/harness/gate/check.hpp"

namespace geobound {

bool has_regression(const Checks& checks);

/// A table for the terminal, and one in Markdown. Both list every check but the unchanged ones, which they only count.
/// The Markdown stops after 100 rows of each kind.
std::string gate_table(const Checks& checks);
std::string gate_markdown(const Checks& checks);

/// JUnit XML with a test case for each check. Regressions are its failures.
std::string gate_junit(const Checks& checks);

}  // namespace geobound
