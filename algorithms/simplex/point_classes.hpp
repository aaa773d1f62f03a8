/// What a partition takes and gives: points that carry their ids, and the sizes of the classes that it makes of them.
#pragma once

#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

struct NumberedPoint {
  Point2 point;
  Id id;
};

/// The sizes of classes that lie one after another.
using ClassSizes = std::vector<std::uint32_t>;

}  // namespace geobound
