/// How long a case will take, from the bounds that its structure declares.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// The estimate assumes a core of about 3 GHz, and is capped at the time limit. It may be far off for a single case,
/// but the sum over a suite is a fair guide.
double estimated_seconds(const Registry& registry, const Case& spec, const Limits& limits);

}  // namespace geobound
