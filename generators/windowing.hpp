/// Workloads for three-sided queries and for segments in a window. The first of each list is the default.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

Workloads<Point2, ThreeSided> three_sided_workloads();
Workloads<Segment, Box2> ortho_window_workloads();

/// In all but "tangled", the segments are clean: any two are identical, or share at most an endpoint of both.
Workloads<Segment, Box2> window_workloads();

}  // namespace geobound
