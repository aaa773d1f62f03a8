/// Exact tests on points in space that the hull needs besides orientation(): collinearity, and a fixed plane against
/// many points.
#pragma once

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/side_test.hpp"

namespace geobound::detail {

/// Projects the point along an axis, by dropping that coordinate.
constexpr Point2 seen_along(std::size_t axis, const Point3& point) {
  return {point[(axis + 1) % 3], point[(axis + 2) % 3]};
}

/// The sign of one coordinate of the normal (b - a) x (c - a).
inline int normal_sign(std::size_t axis, const Point3& a, const Point3& b, const Point3& c) {
  return orientation(seen_along(axis, a), seen_along(axis, b), seen_along(axis, c));
}

inline bool collinear(const Point3& a, const Point3& b, const Point3& c) {
  return normal_sign(0, a, b, c) == 0 && normal_sign(1, a, b, c) == 0 && normal_sign(2, a, b, c) == 0;
}

/// The plane through a, b and c, for testing many points against it. The test equals orientation(a, b, c, point) > 0,
/// but the normal is computed only once. The side is first computed in floating point, and exact arithmetic is used
/// only if the result is within the bound on its rounding error. The three points must outlive the Plane.
class Plane {
 public:
  Plane(const Point3& a, const Point3& b, const Point3& c) : first_(&a), a_(a), b_(&b), c_(&c) {
    for (std::size_t i = 0; i < 3; ++i) {
      const std::size_t j = (i + 1) % 3;
      const std::size_t k = (i + 2) % 3;
      const double left = (b[j] - a[j]) * (c[k] - a[k]);
      const double right = (b[k] - a[k]) * (c[j] - a[j]);
      normal_[i] = left - right;
      weight_[i] = std::abs(left) + std::abs(right) + kUnderflowError / kUnitRoundoff;
    }
  }

  /// Whether the point is strictly on the side from which abc runs counter-clockwise.
  [[nodiscard, gnu::always_inline]] bool is_seen_from(const Point3& point) const {
    return is_seen_from(point, error_between(point, a_));
  }

  /// A bound on the rounding error that holds for every point in the box. The box must also contain a, b and c.
  [[nodiscard]] double error_within(const Box3& box) const { return error_between(box.lo, box.hi); }
  [[nodiscard]] simd::PlaneFilter filter_within(const Box3& box) const { return {a_, normal_, error_within(box)}; }

  /// The same test with a bound on the rounding error that the caller supplies, such as error_within().
  [[nodiscard, gnu::always_inline]] bool is_seen_from(const Point3& point, double error) const {
    const double determinant =
        normal_[0] * (point[0] - a_[0]) + normal_[1] * (point[1] - a_[1]) + normal_[2] * (point[2] - a_[2]);
    if (std::abs(determinant) > error) [[likely]]
      return determinant > 0;
    return is_seen_exactly(*first_, *b_, *c_, point);
  }

 private:
  [[nodiscard]] double error_between(const Point3& p, const Point3& q) const {
    const auto term = [&](std::size_t axis) { return weight_[axis] * std::abs(p[axis] - q[axis]); };
    return 9 * kUnitRoundoff * (term(0) + term(1) + term(2)) + kUnderflowError;
  }

  [[gnu::noinline, gnu::cold]] static bool is_seen_exactly(const Point3& a, const Point3& b, const Point3& c,
                                                           const Point3& point) {
    return orientation(a, b, c, point) > 0;
  }

  const Point3* first_;
  Point3 a_;
  const Point3* b_;
  const Point3* c_;
  Point3 normal_{};
  Point3 weight_{};
};

/// orientation() for points that all lie in one box. Its first filter uses one bound on the rounding error for the
/// whole box, which halves the arithmetic. Only a determinant below that bound goes on to orientation() itself.
class OrientationInBox {
 public:
  /// Without a box, every test goes on to orientation().
  OrientationInBox() = default;

  /// Each of the determinant's six products is at most the box's volume. The factor 64, where 6 * 9 would do, covers
  /// the rounding of the volume. Sides from 2^-300 to 2^300 rule out overflow and make underflow negligible.
  explicit OrientationInBox(const Box3& box) {
    double volume = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double side = box.hi[axis] - box.lo[axis];
      if (side < 0x1p-300 || side > 0x1p300) return;
      volume *= side;
    }
    error_ = 64 * kUnitRoundoff * volume;
  }

  [[gnu::always_inline]] int operator()(const Point3& a, const Point3& b, const Point3& c, const Point3& d) const {
    const auto term = [&](std::size_t i, std::size_t j, std::size_t k) {
      return ((b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j])) * (d[i] - a[i]);
    };
    const double determinant = term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1);
    if (std::abs(determinant) > error_) [[likely]]
      return determinant > 0 ? 1 : -1;
    return closer_look(a, b, c, d);
  }

 private:
  [[gnu::noinline]] static int closer_look(const Point3& a, const Point3& b, const Point3& c, const Point3& d) {
    return orientation(a, b, c, d);
  }

  double error_ = kInfinity;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Plane, detail::collinear, detail::normal_sign, detail::seen_along);
