/// How long a case will take, from the bounds that its structure declares.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// For a core of about 3 GHz. It may be far off for one case, but is fair for a suite. It never passes the time limit.
double estimated_seconds(const Registry& registry, const Case& spec, const Limits& limits);

}  // namespace geobound
