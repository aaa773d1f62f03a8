/// The head-to-head tables on the terminal.
#pragma once

#include <span>
#include <string>

#include "geobound/harness/model/case.hpp"

namespace geobound {

/// One table for each input, thread count and phase, fastest first. Entries that are not `ok` follow without a rank.
std::string ranking_tables(std::span<const CaseResult> results);

}  // namespace geobound
