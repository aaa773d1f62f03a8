/// Measures one case in this process.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// Calls deliver(measurement) as soon as each phase is done, so that a crash in a later phase does not lose it.
void measure_case(const Registry& registry, const Case& spec, const Limits& limits,
                  FunctionRef<const Measurement&> deliver);

}  // namespace geobound
