/// Measures one case in this process.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// Hands over each phase's measurement as soon as it is done, so that a later crash does not lose it.
void measure_case(const Registry& registry, const Case& spec, const Limits& limits,
                  FunctionRef<const Measurement&> deliver);

}  // namespace geobound
