/// Workloads of boxes, and of axis-parallel segments whose intersecting pairs are wanted. In a problem without queries,
/// k is the number of pairs divided by n. The first workload of each list is the default.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

template <std::size_t D>
Workloads<Box<D>, Point<D>> enclosure_workloads();
Workloads<Box2, NoQuery> rectangle_workloads();
Workloads<Segment, NoQuery> segment_pair_workloads();

}  // namespace geobound
