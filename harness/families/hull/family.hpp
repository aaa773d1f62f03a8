/// What the hull family adds to a registry. Its one problem asks for the convex hull of points in space.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_hull_problem(Registry& registry);
void add_hull_claims(Registry& registry);
void add_hull_illustrations(Registry& registry);

}  // namespace geobound
