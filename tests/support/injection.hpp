/// Regressions of a known size, for testing and measuring the gate.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// The standard registry, in which the structures do more than they need. The injection is "WHAT SHARE PROBLEM PHASE",
/// as in "time 0.15 range report": WHAT is `time` or `operations`, and the last two may be `all`.
Registry registry_with(const std::string& injection);

}  // namespace geobound
