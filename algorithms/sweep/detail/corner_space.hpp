/// A box in D dimensions is a point in 2D dimensions: its lower corner, then its upper one. The boxes that meet a given
/// one are then the points in a range.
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

template <std::size_t D>
constexpr Box<2 * D> corners_meeting(const Box<D>& box) {
  const Box<D> none = empty_box<D>();
  return {corners_of<D>({none.hi, box.lo}), corners_of<D>({box.hi, none.lo})};
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::corners_meeting, detail::corners_of);
