/// What the interval family adds to a registry. Its problems ask for the intervals that contain a point or meet an
/// interval.
#pragma once

#include "geobound/harness/model/registry.hpp"

namespace geobound {

void add_interval_problems(Registry& registry);
void add_interval_claims(Registry& registry);

/// The claims on the defaults of `range1d` and `stab-dynamic`. Other families add these problems, and must come first.
void add_line_default_claims(Registry& registry);

}  // namespace geobound
