/// Workloads of intervals. The first of each list is the default.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

Workloads<Interval, double> stab_workloads();
Workloads<Interval, Interval> overlap_workloads();

}  // namespace geobound
