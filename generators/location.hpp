/// Workloads for point location. n is the number of distinct edges, so an edge between two regions counts once. Only
/// whole regions are made, so a map may have somewhat fewer. The first workload is the default.
#pragma once

#include "geobound/algorithms/base/geometry/ring.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

Workloads<Ring, Point2> location_workloads();

}  // namespace geobound
