/// Point enclosure: the problems that ask which boxes contain a point, in two and three dimensions.
#pragma once

#include "geobound/harness/model/declare.hpp"

namespace geobound {

template <std::size_t D>
struct Enclosure {
  using Object = Box<D>;
  using Query = Point<D>;
  static constexpr const char* kName = D == 2 ? "enclosure" : "enclosure3d";
  static constexpr const char* kSummary = D == 2 ? "the rectangles (x1 y1 x2 y2) that contain a point (x y)"
                                                 : "the boxes (x1 y1 z1 x2 y2 z2) that contain a point (x y z)";
  static bool matches(const Box<D>& box, const Point<D>& point) { return contains(box, point); }
};

}  // namespace geobound
