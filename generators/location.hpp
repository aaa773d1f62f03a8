/// Workloads for point location. n is the number of distinct edges, less what does not make a whole region.
#pragma once

#include "geobound/algorithms/base/geometry/ring.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

Workloads<Ring, Point2> location_workloads();

}  // namespace geobound
