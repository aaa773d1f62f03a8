/// Measures one case in this process.
#pragma once

#include "harness/problems/registry.hpp"
#include "harness/runner/case.hpp"

namespace geobound {

/// Hands over each phase's measurement as soon as it is done, so that a later crash does not lose it.
void measure_case(const Registry& registry, const Case& spec, const Limits& limits,
                  FunctionRef<const Measurement&> deliver);

}  // namespace geobound
