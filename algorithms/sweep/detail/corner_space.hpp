/// A box in D dimensions can be seen as a point with 2 * D coordinates: its lower corner, then its upper corner. The
/// boxes that meet a given box are then the points in a range. For example, the interval [a, b] meets [2, 5] if the
/// point (a, b) has a <= 5 and b >= 2.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

template <std::size_t D>
constexpr Point<2 * D> corners_of(const Box<D>& box) {
  Point<2 * D> corners{};
  for (std::size_t axis = 0; axis < D; ++axis) {
    corners[axis] = box.lo[axis];
    corners[D + axis] = box.hi[axis];
  }
  return corners;
}

/// Returns the range that contains corners_of(other) exactly if `other` meets `box`.
template <std::size_t D>
constexpr Box<2 * D> corners_meeting(const Box<D>& box) {
  const Box<D> none = empty_box<D>();
  return {corners_of<D>({none.hi, box.lo}), corners_of<D>({box.hi, none.lo})};
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::corners_meeting, detail::corners_of);
