/// What the interval family adds to a registry. Its problems ask for the intervals that contain a point or meet an
/// interval.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_interval_problems(Registry& registry);
void add_interval_claims(Registry& registry);

}  // namespace geobound
