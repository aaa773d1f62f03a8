/// An affine map under which the points spread about equally in all directions. An affine map does not change which
/// cells a line crosses, so a thin band of points can be partitioned as if it were a square. The result is also rotated
/// by about 20 degrees, so that the rows and columns of a lattice do not become vertical lines, which have no slope.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/cell_tree.hpp"
#include "geobound/algorithms/simplex/detail/frame.hpp"

namespace geobound::detail {

class EvenSpread {
 public:
  explicit EvenSpread(std::span<const NumberedPoint> points) {
    const PointSample sample(points, [](const NumberedPoint& p) { return p.point; });
    origin_ = sample.points()[0];
    frame_ = principal_frame(sample.points());
    const Box2 box = frame_.bounds(sample.points(), [&](const Point2& point) { return offset(point); });
    // The width is at least 2^-44 of the length. Otherwise the rounding errors of collinear points would be magnified.
    const double length = std::max(box.hi[0] - box.lo[0], std::numeric_limits<double>::min());
    extent_ = {length, std::max(box.hi[1] - box.lo[1], 0x1p-44 * length)};
  }

  Point2 operator()(const Point2& point) const {
    const auto bounded = [](double value) { return std::clamp(value, -0x1p100, 0x1p100); };
    const Point2 even{bounded(frame_.along(offset(point)) / extent_[0]),
                      bounded(frame_.across(offset(point)) / extent_[1])};
    return {kTilt.along(even), kTilt.across(even)};
  }

 private:
  static constexpr Frame kTilt{{0.9393727128473789, 0.3428978074554513}};

  /// The vector from origin_ to the point, divided by 8 so that sums of its coordinates cannot overflow.
  [[nodiscard]] Point2 offset(const Point2& point) const {
    return {point[0] / 8 - origin_[0] / 8, point[1] / 8 - origin_[1] / 8};
  }

  Point2 origin_;
  Frame frame_;
  Point2 extent_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::EvenSpread);
