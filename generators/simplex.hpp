/// Workloads for simplex range searching. The first is the default.
#pragma once

#include "geobound/algorithms/base/geometry/shapes.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

/// Query is Halfplane, Wedge, Triangle or SimplePolygon.
template <class Query>
Workloads<Point2, Query> simplex_workloads();

Workloads<Segment, Line> line_cross_workloads();

}  // namespace geobound
