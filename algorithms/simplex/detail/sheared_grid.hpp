/// Coordinates of 16 bits for the points of one node. They lie on a grid that is sheared to follow the points, so a
/// slanted band is resolved as finely as a square is, even if it is only a rounding error wide.
#pragma once

#include <cmath>

#include "geobound/algorithms/base/geometry/predicates.hpp"

namespace geobound::detail {

/// Returns a - b as two doubles whose sum is exact: the rounded difference, and its error (Knuth's two-sum).
inline std::array<double, 2> exact_difference(double a, double b) {
  const double difference = a - b;
  const double part = difference - a;
  return {difference, (a - (difference - part)) - (b + part)};
}

/// Measures a point from a line through `origin`. Its run is the distance from `origin` along the coordinate `axis`,
/// and its height is the distance from the line along the other coordinate.
struct Shear {
  Point2 origin;
  double slope;
  std::size_t axis;

  [[nodiscard]] double run(const Point2& point) const { return point[axis] - origin[axis]; }

  /// The error is below 2^-21 of the height plus 2^-100 of the line's rise. Near the line, the subtraction cancels
  /// nearly all digits, so there the rounding errors of its two terms are added back.
  [[nodiscard]] double height(const Point2& point) const {
    const double rise = slope * run(point);
    const double height = (point[1 - axis] - origin[1 - axis]) - rise;
    if (std::abs(height) >= 0x1p-30 * std::abs(rise)) return height;
    const auto [along, lost_along] = exact_difference(point[axis], origin[axis]);
    const auto [across, lost_across] = exact_difference(point[1 - axis], origin[1 - axis]);
    return std::fma(-slope, along, across) + (lost_across - slope * lost_along);
  }
};

/// A run and a height, in steps of a grid.
using GridPoint = std::array<std::int16_t, 2>;

/// A grid over a range of runs and heights. No point is more than 3/4 of a step from its grid point.
struct ShearedGrid {
  static constexpr double kSteps = 64'000;
  static constexpr double kLeastStep = 0x1p-1000;

  Shear shear;
  Point2 step;    // NaN if the points are so far apart that their heights could overflow. No line is then decided.
  Point2 centre;  // In steps from the origin.

  /// The origin must be one of the points. `bounds` has the least and greatest run, and likewise the heights.
  static ShearedGrid over(const Shear& shear, const Box2& bounds) {
    const Point2 size{bounds.hi[0] - bounds.lo[0], bounds.hi[1] - bounds.lo[1]};
    const double rise = std::abs(shear.slope) * size[0];
    if (!(size[0] + size[1] + rise < 0x1p1000)) return {shear, {std::nan(""), std::nan("")}, {}};
    const Point2 step{std::max(size[0] / kSteps, kLeastStep), std::max({size[1] / kSteps, 0x1p-95 * rise, kLeastStep})};
    return {shear, step, {(bounds.lo[0] + bounds.hi[0]) / 2 / step[0], (bounds.lo[1] + bounds.hi[1]) / 2 / step[1]}};
  }

  /// The function from a run and a height to the nearest grid point.
  [[nodiscard]] auto rounding() const {
    return [scale = Point2{1 / step[0], 1 / step[1]}, middle = centre](double run, double height) {
      if (std::isnan(scale[0])) return GridPoint{};
      return GridPoint{nearest_short(run * scale[0] - middle[0]), nearest_short(height * scale[1] - middle[1])};
    };
  }

  /// Requires |value| < 32767.5. The conversion to int rounds a positive number down.
  static std::int16_t nearest_short(double value) {
    return static_cast<std::int16_t>(static_cast<int>(value + 32768.5) - 32768);
  }
};

}  // namespace geobound::detail
