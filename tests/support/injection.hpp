/// Regressions of a known size, for testing and measuring the gate.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// The standard registry, with structures that are made costlier on purpose. `injection` is "WHAT SHARE PROBLEM PHASE":
/// "time 0.15 range report" makes range reports 15% slower. WHAT is `time` or `operations`, and PROBLEM and PHASE may
/// be `all`.
Registry registry_with(const std::string& injection);

}  // namespace geobound
