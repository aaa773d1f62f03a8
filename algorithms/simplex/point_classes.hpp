/// The input and output of a partition. It takes points that carry their ids, reorders them so that each class (each
/// part of the partition) is contiguous, and returns the sizes of the classes.
#pragma once

#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

struct NumberedPoint {
  Point2 point;
  Id id;
};

/// The sizes of consecutive classes: {2, 3} means that the first two points form one class, and the next three another.
using ClassSizes = std::vector<std::uint32_t>;

}  // namespace geobound
