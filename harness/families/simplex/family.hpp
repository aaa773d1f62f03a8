/// What the simplex family adds to a registry. Its problems ask for the points in a halfplane, wedge, triangle or
/// polygon, and the segments that meet a line.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_simplex_problems(Registry& registry);
void add_simplex_claims(Registry& registry);
void add_simplex_illustrations(Registry& registry);

}  // namespace geobound
