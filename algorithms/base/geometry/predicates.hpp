/// Exact orientation tests for all finite doubles. Each evaluates its determinant in floating point and trusts the
/// sign if it exceeds the forward error bound (Shewchuk 1997, widened for underflow); otherwise it uses integers.
/// An overflow makes the bound infinite or NaN, so it too ends in the exact branch.
#pragma once

#include <cmath>
#include <limits>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {
namespace detail {

inline constexpr double kUnitRoundoff = 0x1p-53;
inline constexpr double kUnderflowError = std::numeric_limits<double>::min();

int exact_cross_sign(const Point2& a, const Point2& b, const Point2& c, const Point2& d);
int exact_orientation(const Point3& a, const Point3& b, const Point3& c, const Point3& d);

}  // namespace detail

/// The sign of (b - a) x (d - c): +1 if direction cd turns left from direction ab, 0 if they are parallel.
[[gnu::always_inline]] inline int cross_sign(const Point2& a, const Point2& b, const Point2& c, const Point2& d) {
  const double left = (b[0] - a[0]) * (d[1] - c[1]);
  const double right = (b[1] - a[1]) * (d[0] - c[0]);
  const double determinant = left - right;
  const double error = 4 * detail::kUnitRoundoff * (std::abs(left) + std::abs(right)) + detail::kUnderflowError;
  if (std::abs(determinant) > error) return determinant > 0 ? 1 : -1;
  return detail::exact_cross_sign(a, b, c, d);
}

/// +1 if c is left of the directed line ab, -1 if it is right, 0 if the points are collinear.
inline int orientation(const Point2& a, const Point2& b, const Point2& c) { return cross_sign(a, b, a, c); }

/// +1 if abc runs counter-clockwise seen from d, -1 if clockwise, 0 if the points are coplanar.
inline int orientation(const Point3& a, const Point3& b, const Point3& c, const Point3& d) {
  double determinant = 0;
  double magnitude = 0;
  double underflow_gain = 1;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t j = (i + 1) % 3;
    const std::size_t k = (i + 2) % 3;
    const double left = (b[j] - a[j]) * (c[k] - a[k]);
    const double right = (b[k] - a[k]) * (c[j] - a[j]);
    const double height = d[i] - a[i];
    determinant += (left - right) * height;
    magnitude += (std::abs(left) + std::abs(right)) * std::abs(height);
    underflow_gain += std::abs(height);
  }
  const double error = 9 * detail::kUnitRoundoff * magnitude + detail::kUnderflowError * underflow_gain;
  if (std::abs(determinant) > error) return determinant > 0 ? 1 : -1;
  return detail::exact_orientation(a, b, c, d);
}

}  // namespace geobound
