/// Point clouds in space, for convex hulls.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

Workloads<Point3, NoQuery> hull_workloads();

}  // namespace geobound
