/// Coordinates of 16 bits for the points of one node. They lie on a grid that is sheared to follow the points, so a
/// slanted band is resolved as finely as a square is, even if it is only a rounding error wide. A query line is turned
/// into the same coordinates, with a margin that covers every rounding. It then decides all points outside the margin.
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

/// A directed line on one grid. The score of a grid point p is the sum of floor(weights[i] p[i] / 65536) for i = 0, 1.
/// A point is certainly left of the line if its score is above `left`, and right of it if the score is below `right`.
struct GridLine {
  std::array<std::int16_t, 2> weights;
  std::int16_t left;
  std::int16_t right;
};

/// A directed line as the function normal · (point - anchor), which is positive left of the line.
class QueryLine {
 public:
  QueryLine() = default;

  /// The normal is scaled by a power of two to a length near 1. If that is not exact, it is NaN and decides nothing.
  QueryLine(const Point2& from, const Point2& to) {
    const auto reach = [](const Point2& point) { return std::max(std::abs(point[0]), std::abs(point[1])); };
    constexpr std::uint64_t kExponent = 0x7ffULL << 52;
    anchor_ = reach(from) <= reach(to) ? from : to;
    const std::array parts{exact_difference(from[1], to[1]), exact_difference(to[0], from[0])};
    const auto power =
        std::bit_cast<double>(std::bit_cast<std::uint64_t>(reach({parts[0][0], parts[1][0]})) & kExponent);
    const double scale = 1 / power;
    bool is_exact = true;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      normal_[axis] = parts[axis][0] * scale;
      lost_[axis] = parts[axis][1] * scale;
      is_exact &= (normal_[axis] * power == parts[axis][0]) & (lost_[axis] * power == parts[axis][1]);
    }
    if (!is_exact) normal_.fill(std::nan(""));
  }

  /// At a point with the run u and the height v, the line's function is offset + climb u + across v. The first two
  /// numbers can be small differences of large ones. If their error would widen the margin by more than a few steps,
  /// they are computed again with twice the precision.
  [[nodiscard, gnu::always_inline]] GridLine on(const ShearedGrid& grid) const {
    const Shear& shear = grid.shear;
    const double along = normal_[shear.axis];
    const double across = normal_[1 - shear.axis];
    const Point2 terms{normal_[0] * (shear.origin[0] - anchor_[0]), normal_[1] * (shear.origin[1] - anchor_[1])};
    const double magnitude = std::abs(terms[0]) + std::abs(terms[1]) + kUnderflow +
                             (std::abs(along) + std::abs(across * shear.slope) + kUnderflow) * grid.step[0] * 65536;
    if (!(magnitude < 0x1p1000)) return {{0, 0}, 1, -1};  // This decides nothing.
    double offset = terms[0] + terms[1];
    Point2 weights{(along + across * shear.slope) * grid.step[0], across * grid.step[1]};
    double error = 8 * kUnitRoundoff * magnitude;
    if (error > 4 * largest_of(weights)) [[unlikely]] {
      offset = precise_value(shear.origin);
      const double lost = lost_[shear.axis] + lost_[1 - shear.axis] * shear.slope;
      weights[0] = (std::fma(across, shear.slope, along) + lost) * grid.step[0];
      error = 8 * kUnitRoundoff * std::abs(offset) + 0x1p-98 * magnitude;
    }
    const double scale = 32767 / largest_of(weights);
    const double at_centre = offset + weights[0] * grid.centre[0] + weights[1] * grid.centre[1];
    // Rounding down takes up to 2 from a score, which matters only for the right side.
    return {{ShearedGrid::nearest_short(weights[0] * scale), ShearedGrid::nearest_short(weights[1] * scale)},
            rounded_down((error - at_centre) * (scale / 65536) + kMargin),
            rounded_down((-error - at_centre) * (scale / 65536) - kMargin - 1)};
  }

 private:
  /// Added to a magnitude, this makes the error bound cover results that underflow.
  static constexpr double kUnderflow = 0x1p-950;
  /// Each of the two terms of a score is off by at most (32000 / 2 + 32767 * 3 / 4) / 65536, from rounding the weight
  /// and the point.
  static constexpr double kMargin = 1.3;

  static double largest_of(const Point2& weights) {
    return std::max(std::max(std::abs(weights[0]), std::abs(weights[1])), ShearedGrid::kLeastStep);
  }

  /// No score is beyond ±32002, so a limit that is further out may be moved in.
  static std::int16_t rounded_down(double limit) {
    return ShearedGrid::nearest_short(std::min(std::max(limit, -32500.0), 32500.0) - 0.5);
  }

  [[nodiscard]] double precise_value(const Point2& point) const {
    double sum = 0;
    double lost = 0;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const auto [offset, lost_offset] = exact_difference(point[axis], anchor_[axis]);
      const double product = normal_[axis] * offset;
      sum += product;
      lost += std::fma(normal_[axis], offset, -product) + (normal_[axis] * lost_offset + lost_[axis] * offset);
    }
    return sum + lost;
  }

  Point2 anchor_;
  Point2 normal_;
  Point2 lost_;  // The rounding error of normal_.
};

}  // namespace geobound::detail
