/// The dual plane, without a constructed coordinate. The point p is the line y = p.x * x - p.y there, and a line is a
/// point whose abscissa is its slope. So the side of a dual line is an orientation test, and the side of a vertical
/// wall is a comparison of two slopes. The plane is sheared by an infinitesimal, which makes vertical the steepest
/// slope.
///
/// "Above" always speaks of the primal plane: at a slope, the points are ordered by their height across it.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/convex_range.hpp"

namespace geobound {
namespace detail {

inline constexpr Id kNoSite = ~Id{0};

/// That of the line through two points, the lexicographically smaller first. In the dual it is the vertical wall
/// through the crossing of their lines.
struct Slope {
  Id from;
  Id to;

  [[nodiscard]] bool is_finite() const { return from != kNoSite && to != kNoSite; }
  friend bool operator==(const Slope&, const Slope&) = default;
};

inline constexpr Slope kLeastSlope{kNoSite, 0};
inline constexpr Slope kGreatestSlope{0, kNoSite};

/// The lines with a slope between two walls that pass between two points. The default is the whole plane.
struct DualTrapezoid {
  Slope left = kLeastSlope;
  Slope right = kGreatestSlope;
  Id floor = kNoSite;
  Id ceiling = kNoSite;
};

/// Of a point, against all the lines of a trapezoid.
enum class Height : std::uint8_t { kBelow, kCrossing, kAbove };

}  // namespace detail

class DualPlane {
 public:
  explicit DualPlane(std::span<const Point2> points) : points_(points) {}

  [[nodiscard]] const Point2& operator[](Id id) const { return points_[id]; }

  /// For points that differ.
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

  /// A point crosses a trapezoid if its dual line meets the interior.
  [[nodiscard]] detail::Height height_of(Id point, const detail::DualTrapezoid& cell) const {
    const auto never_above = [&](Id a, Id b) { return rise(cell.left, a, b) >= 0 && rise(cell.right, a, b) >= 0; };
    if (cell.floor != detail::kNoSite && never_above(point, cell.floor)) return detail::Height::kBelow;
    return cell.ceiling != detail::kNoSite && never_above(cell.ceiling, point) ? detail::Height::kAbove
                                                                               : detail::Height::kCrossing;
  }

  /// The wall at which a crossing point's line leaves the trapezoid, on the way to its left or right side.
  [[nodiscard]] detail::Slope exit_toward(detail::Slope side, const detail::DualTrapezoid& cell, Id point) const {
    if (cell.floor != detail::kNoSite && rise(side, cell.floor, point) < 0) return slope_of(cell.floor, point);
    return cell.ceiling != detail::kNoSite && rise(side, cell.ceiling, point) > 0 ? slope_of(cell.ceiling, point)
                                                                                  : side;
  }

 private:
  std::span<const Point2> points_;
};

namespace detail {

/// A border's line, shifted and turned by infinitesimals so that it has just the border's points on one side. It then
/// passes through no point and has no wall's slope, so it lies inside one trapezoid.
class DualPoint {
 public:
  explicit DualPoint(const Border& border) : border_(border), wants_above_(border.from < border.to) {}

  /// Whether the border's points are those above the line, or else those below.
  [[nodiscard]] bool wants_above() const { return wants_above_; }

  [[nodiscard]] bool passes_above(const Point2& point) const { return border_.contains(point) != wants_above_; }

  /// Against the line from a to b, where a < b. To gain the ray ahead, a border turns clockwise.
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
