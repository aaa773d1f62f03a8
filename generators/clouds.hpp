/// Point clouds in space, for convex hulls.
#pragma once

#include "algorithms/core/geometry.hpp"
#include "generators/workload.hpp"

namespace geobound {

Workloads<Point3, NoQuery> hull_workloads();

}  // namespace geobound
