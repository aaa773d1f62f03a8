/// Workloads of points and boxes, in D = 1, 2 or 3 dimensions. The first is the default.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

template <std::size_t D>
Workloads<Point<D>, Box<D>> range_workloads();

}  // namespace geobound
