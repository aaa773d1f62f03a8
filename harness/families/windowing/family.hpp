/// What the windowing family adds to a registry. Its problems ask for the segments in a window, and the points in a
/// three-sided range.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_windowing_problems(Registry& registry);
void add_windowing_claims(Registry& registry);

}  // namespace geobound
