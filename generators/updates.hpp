/// Workloads in which intervals come and go between the queries.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/geometry/script_step.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

/// n is the number of insertions. A query follows each, and half of them are followed by a deletion.
Workloads<Step, NoQuery> dynamic_stab_workloads();

}  // namespace geobound
