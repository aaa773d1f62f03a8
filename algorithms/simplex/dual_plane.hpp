/// Point-line duality, with exact tests. The point p of the input (the primal plane) becomes the line y = p.x * x - p.y
/// in the dual plane. The primal line y = m x + c becomes the dual point (m, -c), so a dual x-coordinate is a slope.
///
/// No dual coordinate is ever computed, since it would be rounded. Every test is made on the primal points instead: the
/// side of a dual line is an orientation test, and the side of a vertical dual line, called a wall, is a comparison of
/// two slopes. A vertical primal line counts as having the steepest slope, as if the plane were sheared very slightly.
///
/// "Above" and "below" always refer to the primal plane: b is above a at some slope if b lies above the line through a
/// that has this slope.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/convex_range.hpp"

namespace geobound {
namespace detail {

/// Stands for no point, such as the floor of a trapezoid that is unbounded below.
inline constexpr Id kNoSite = ~Id{0};

/// The slope of the line through two points, given by their ids with the lexicographically smaller point first. In the
/// dual plane, it is the wall through the crossing of their two dual lines.
struct Slope {
  Id from;
  Id to;

  [[nodiscard]] bool is_finite() const { return from != kNoSite && to != kNoSite; }
  friend bool operator==(const Slope&, const Slope&) = default;
};

inline constexpr Slope kLeastSlope{kNoSite, 0};
inline constexpr Slope kGreatestSlope{0, kNoSite};

/// A trapezoid of the dual plane. It stands for the primal lines that have a slope between `left` and `right`, and that
/// pass above the point `floor` and below the point `ceiling`. The default is the whole plane.
struct DualTrapezoid {
  Slope left = kLeastSlope;
  Slope right = kGreatestSlope;
  Id floor = kNoSite;
  Id ceiling = kNoSite;
};

/// Where a primal point lies: below all the lines that a trapezoid stands for, above them all, or neither.
enum class Height : std::uint8_t { kBelow, kCrossing, kAbove };

}  // namespace detail

/// Answers exact questions about the dual lines of some points. A point and its dual line share one id, the point's
/// position in the input.
///
/// Requires: finite coordinates. The points are not copied, so they must outlive this object.
/// Throws: nothing.
/// Bounds: space O(1), and O(1) time for each call.
///
/// Example:
///
///     const std::vector<Point2> points{{0, 0}, {1, 1}, {1, 3}};
///     const DualPlane plane(points);
///     assert(plane.is_less(plane.slope_of(0, 1), plane.slope_of(0, 2)));  // 1 < 3
///     assert(plane.rise(plane.slope_of(0, 1), 0, 2) == 1);                // (1, 3) is above the line y = x.
class DualPlane {
 public:
  explicit DualPlane(std::span<const Point2> points) : points_(points) {}

  [[nodiscard]] const Point2& operator[](Id id) const { return points_[id]; }

  /// The slope of the line through the points a and b, which must differ.
  [[nodiscard]] detail::Slope slope_of(Id a, Id b) const {
    return points_[a] < points_[b] ? detail::Slope{a, b} : detail::Slope{b, a};
  }

  [[nodiscard]] bool is_less(detail::Slope a, detail::Slope b) const {
    if (a == b) return false;
    if (!a.is_finite() || !b.is_finite()) return a == detail::kLeastSlope || b == detail::kGreatestSlope;
    return cross_sign(points_[a.from], points_[a.to], points_[b.from], points_[b.to]) > 0;
  }

  /// +1 if b is above a at this slope, -1 if it is below, 0 if they are level.
  [[nodiscard]] int rise(detail::Slope slope, Id a, Id b) const {
    if (slope.is_finite()) {
      if ((a == slope.from || a == slope.to) && (b == slope.from || b == slope.to)) return 0;
      return cross_sign(points_[slope.from], points_[slope.to], points_[a], points_[b]);
    }
    const int order = static_cast<int>(points_[a] < points_[b]) - static_cast<int>(points_[b] < points_[a]);
    return slope == detail::kLeastSlope ? order : -order;
  }

  /// Places a point against a trapezoid. The answer is kCrossing if its dual line meets the trapezoid's interior.
  [[nodiscard]] detail::Height height_of(Id point, const detail::DualTrapezoid& cell) const {
    const auto never_above = [&](Id a, Id b) { return rise(cell.left, a, b) >= 0 && rise(cell.right, a, b) >= 0; };
    if (cell.floor != detail::kNoSite && never_above(point, cell.floor)) return detail::Height::kBelow;
    return cell.ceiling != detail::kNoSite && never_above(cell.ceiling, point) ? detail::Height::kAbove
                                                                               : detail::Height::kCrossing;
  }

  /// Follows the dual line of `point`, which must cross the cell, toward `side`, the cell's left or right wall. Returns
  /// the wall at which the line leaves through the floor or ceiling, or `side` itself if the line gets that far.
  [[nodiscard]] detail::Slope exit_toward(detail::Slope side, const detail::DualTrapezoid& cell, Id point) const {
    if (cell.floor != detail::kNoSite && rise(side, cell.floor, point) < 0) return slope_of(cell.floor, point);
    return cell.ceiling != detail::kNoSite && rise(side, cell.ceiling, point) > 0 ? slope_of(cell.ceiling, point)
                                                                                  : side;
  }

 private:
  std::span<const Point2> points_;
};

namespace detail {

/// The dual point of a border's line. The line is treated as if shifted and turned very slightly, so that exactly the
/// points which the border contains are on one side of it. It then passes through no input point and has the slope of
/// no wall, so its dual point lies strictly inside one trapezoid.
class DualPoint {
 public:
  explicit DualPoint(const Border& border) : border_(border), wants_above_(border.from < border.to) {}

  /// True if the border contains the points above its line, false if it contains those below.
  [[nodiscard]] bool wants_above() const { return wants_above_; }

  [[nodiscard]] bool passes_above(const Point2& point) const { return border_.contains(point) != wants_above_; }

  /// Whether the border is steeper than the line from a to b, where a < b. A parallel border counts as less steep: it
  /// is thought of as turned slightly clockwise, which puts the ray that belongs to it (see Border::Rim) on its left.
  [[nodiscard]] bool is_steeper(const Point2& a, const Point2& b) const {
    const int turn = cross_sign(a, b, border_.from, border_.to);
    return turn != 0 && (turn > 0) == wants_above_;
  }

 private:
  Border border_;
  bool wants_above_;
};

}  // namespace detail
}  // namespace geobound

GEOBOUND_RELEASED_NAMES(detail::DualPoint, detail::DualTrapezoid, detail::Height, detail::Slope, detail::kGreatestSlope,
                        detail::kLeastSlope, detail::kNoSite);
