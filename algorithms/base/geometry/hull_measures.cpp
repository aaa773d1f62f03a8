/// The volume and area of a hull, as sums over its triangles in long double. In a very thin hull, large terms cancel
/// and leave mostly rounding error. That case is detected, and each term is then computed again in exact integers.
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <numeric>

#include "geobound/algorithms/base/geometry/dyadic.hpp"
#include "geobound/algorithms/base/geometry/hull.hpp"

namespace geobound {
namespace {

/// A product of any three doubles neither overflows nor underflows in this type.
using Real = long double;
static_assert(std::numeric_limits<Real>::digits >= 64 && std::numeric_limits<Real>::max_exponent > 4200);

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// Kahan's compensated summation, whose error does not grow with the number of terms.
struct Sum {
  Real total = 0;
  Real lost = 0;

  void add(Real term) {
    const Real next = total + (term - lost);
    lost = (next - total) - (term - lost);
    total = next;
  }
};

struct Totals {
  Sum volume;  // Six times the volume.
  Sum area;    // Twice the area.
};

/// Cuts each facet into a fan of triangles, and calls take(left, right, height) with three vectors for each. The
/// triangle's normal, a cross product, is left - right; the halves are kept apart to show how much cancels. `height`
/// leads from the hull's first corner to a corner of the triangle. Every coordinate is first passed through `convert`.
void for_each_triangle(const Hull& hull, std::span<const Point3> points, const auto& convert, const auto& take) {
  const auto way = [&](Id from, Id to) {
    const auto along = [&](std::size_t axis) { return convert(points[to][axis]) - convert(points[from][axis]); };
    return std::array{along(0), along(1), along(2)};
  };
  for (std::size_t i = 0; i < hull.facet_count(); ++i) {
    const std::span<const Id> ring = hull.facet(i);
    for (std::size_t last = 2; last < ring.size(); ++last) {
      const auto u = way(ring[0], ring[last - 1]);
      const auto v = way(ring[0], ring[last]);
      take(std::array{u[1] * v[2], u[2] * v[0], u[0] * v[1]}, std::array{u[2] * v[1], u[0] * v[2], u[1] * v[0]},
           way(hull.corners[0], ring[0]));
    }
  }
}

Totals exact_totals(const Hull& hull, std::span<const Point3> points) {
  BitRange bits;
  for (const Id id : hull.corners) {
    for (const double coordinate : points[id]) bits.include(Dyadic(coordinate));
  }
  const auto scaled = [&](double value) {
    const Dyadic parts(value);
    return parts.odd == 0 ? Integer{0} : parts.odd * (Integer{1} << (parts.exponent - bits.lowest));
  };
  const auto unscaled = [&](const Integer& value, int degree) {
    return std::ldexp(value.convert_to<Real>(), degree * bits.lowest);
  };
  Totals totals;
  for_each_triangle(hull, points, scaled, [&](const auto& left, const auto& right, const auto& height) {
    const std::array normal{left[0] - right[0], left[1] - right[1], left[2] - right[2]};
    totals.volume.add(unscaled(std::inner_product(normal.begin(), normal.end(), height.begin(), Integer{0}), 3));
    totals.area.add(std::hypot(unscaled(normal[0], 2), unscaled(normal[1], 2), unscaled(normal[2], 2)));
  });
  return totals;
}

}  // namespace

HullMeasures measure(const Hull& hull, std::span<const Point3> points) {
  Totals totals;
  Totals uncancelled;
  const auto widened = [](double value) { return Real{value}; };
  for_each_triangle(hull, points, widened, [&](const auto& left, const auto& right, const auto& height) {
    totals.area.add(std::hypot(left[0] - right[0], left[1] - right[1], left[2] - right[2]));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const Real magnitude = std::abs(left[axis]) + std::abs(right[axis]);
      totals.volume.add((left[axis] - right[axis]) * height[axis]);
      uncancelled.volume.add(magnitude * std::abs(height[axis]));
      uncancelled.area.add(magnitude);
    }
  });
  // Of the 64 bits of a Real, roundings cost 4 and cancellation may cost 18. The other 42 keep the error below 1e-12.
  constexpr Real kMostCancellation = 0x1p18;
  if (uncancelled.volume.total > kMostCancellation * totals.volume.total ||
      uncancelled.area.total > kMostCancellation * totals.area.total) {
    totals = exact_totals(hull, points);
  }
  const auto rounded = [](Real value) {
    return value > std::numeric_limits<double>::max() ? kInfinity : static_cast<double>(value);
  };
  return {rounded(totals.volume.total / 6), rounded(totals.area.total / 2)};
}

}  // namespace geobound
