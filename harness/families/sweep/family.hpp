/// What the sweep family adds to a registry. Its problems ask for point enclosure, dynamic stabbing, intersecting pairs
/// and the area of a union.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_enclosure_problems(Registry& registry);
void add_enclosure_claims(Registry& registry);
void add_sweep_problems(Registry& registry);
void add_sweep_claims(Registry& registry);

}  // namespace geobound
