/// Workloads in which intervals come and go between the queries.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/geometry/script_step.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

/// One script for each stabbing workload. It has n insertions, each followed by a query. After every second query, a
/// random live interval is deleted.
Workloads<Step, NoQuery> dynamic_stab_workloads();

}  // namespace geobound
