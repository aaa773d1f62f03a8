/// The input of a dynamic problem is a script: a list of insertions, deletions and queries.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// One line of a script.
struct Step {
  enum class Kind : std::uint8_t { kInsert, kErase, kQuery };

  Kind kind;
  Id id;              // Of the interval that comes or goes. Insertions take the ids in turn.
  Interval interval;  // The new one, or the query point twice.
};

}  // namespace geobound
