/// A border that is prepared for many exact tests. It gives the answers of Border::contains(), and avoids slow
/// arithmetic in two common cases: integer coordinates, and a line that is given by one near and one distant point.
#pragma once

#include "geobound/algorithms/simplex/detail/convex_range.hpp"

namespace geobound::detail {

class ExactBorder {
 public:
  ExactBorder() = default;

  /// The border must outlive this object.
  explicit ExactBorder(const Border& border)
      : border_(&border),
        anchor_(reach(border.from) <= reach(border.to) ? &border.from : &border.to),
        is_whole_(is_whole(border.from) & is_whole(border.to)) {}

  [[nodiscard]] const Border& border() const { return *border_; }

  /// Of the two points that give the line, the one nearer the origin. Differences from it lose fewer digits.
  [[nodiscard]] const Point2& anchor() const { return *anchor_; }

  /// +1 if the point is left of the line, -1 if it is right of it, and 0 if it is on it. For integers up to 2^25, the
  /// determinant is exact in floating point, so even a zero needs no second look.
  [[nodiscard, gnu::always_inline]] int side_of(const Point2& point) const {
    const auto& [from, to, rim] = *border_;
    if (!is_whole_ || !is_whole(point)) return cross_sign(from, to, *anchor_, point);
    const double determinant = (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
    return static_cast<int>(determinant > 0) - static_cast<int>(determinant < 0);
  }

  [[nodiscard, gnu::always_inline]] bool contains(const Point2& point) const {
    const int side = side_of(point);
    if (border_->is_ray() && side == 0) return border_->contains(point);
    return side >= (border_->rim == Border::Rim::kOpen ? 1 : 0);
  }

 private:
  static double reach(const Point2& point) { return std::max(std::abs(point[0]), std::abs(point[1])); }

  static bool is_whole(const Point2& point) {
    constexpr double kRounder = 0x1.8p52;  // A sum of this size has no bits for a fraction.
    const auto is_integer = [](double x) { return (x + kRounder) - kRounder == x; };
    return (reach(point) <= 0x1p25) & is_integer(point[0]) & is_integer(point[1]);
  }

  const Border* border_ = nullptr;
  const Point2* anchor_ = nullptr;
  bool is_whole_ = false;
};

}  // namespace geobound::detail
