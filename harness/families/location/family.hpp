/// What the location family adds to a registry. Its problems ask for the regions that contain a point.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_location_problems(Registry& registry);
void add_location_claims(Registry& registry);
void add_location_illustrations(Registry& registry);

}  // namespace geobound
