/// What the range family adds to a registry. Its problems ask for the points in a box, in one to three dimensions.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_range_problems(Registry& registry);
void add_range_claims(Registry& registry);

}  // namespace geobound
