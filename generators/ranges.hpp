/// Workloads of points and boxes, in D = 1, 2 or 3 dimensions. The first is the default.
#pragma once

#include "algorithms/core/geometry.hpp"
#include "generators/workload.hpp"

namespace geobound {

template <std::size_t D>
Workloads<Point<D>, Box<D>> range_workloads();

}  // namespace geobound
