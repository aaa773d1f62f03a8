/// The problems on points in boxes.
#pragma once

#include "geobound/harness/model/declare.hpp"

namespace geobound {

template <std::size_t D>
struct RangeSearch {
  using Object = Point<D>;
  using Query = Box<D>;
  static constexpr const char* kName = std::array{"range1d", "range", "range3d"}[D - 1];
  static constexpr const char* kSummary =
      std::array{"the points (x) in an interval (lo hi)", "the points (x y) in a box (x1 y1 x2 y2)",
                 "the points (x y z) in a box (x1 y1 z1 x2 y2 z2)"}[D - 1];
  static bool matches(const Point<D>& point, const Box<D>& box) { return contains(box, point); }
};

using Range1d = RangeSearch<1>;
using Range = RangeSearch<2>;
using Range3d = RangeSearch<3>;

}  // namespace geobound
