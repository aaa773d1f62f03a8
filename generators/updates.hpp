/// Workloads in which intervals come and go between the queries.
#pragma once

#include "algorithms/core/geometry.hpp"
#include "generators/workload.hpp"

namespace geobound {

/// One line of a script.
struct Step {
  enum class Kind : std::uint8_t { kInsert, kErase, kQuery };

  Kind kind;
  Id id;              // Of the interval that comes or goes. Insertions take the ids in turn.
  Interval interval;  // The new one, or the query point twice.
};

/// n is the number of insertions. A query follows each, and half of them are followed by a deletion.
Workloads<Step, NoQuery> dynamic_stab_workloads();

}  // namespace geobound
