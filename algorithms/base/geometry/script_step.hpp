/// The input of a dynamic problem is a script: a list of insertions, deletions and queries.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// One line of a script.
struct Step {
  enum class Kind : std::uint8_t { kInsert, kErase, kQuery };

  Kind kind;
  Id id;              // The interval to insert or erase. Insertions take the ids 0, 1, 2, ... in turn.
  Interval interval;  // The interval to insert, or [x, x] for a query at x. A deletion ignores it.
};

}  // namespace geobound
