#include "geobound/algorithms/base/geometry/predicates.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "geobound/algorithms/base/geometry/dyadic.hpp"

namespace geobound::detail {
namespace {

namespace mp = boost::multiprecision;
using UnboundedInteger = mp::number<mp::cpp_int_backend<>, mp::et_off>;

/// The sign of the polynomial on the values divided by 2^lowest, computed in the type Integer.
template <class Integer, std::size_t N>
int sign_in(const std::array<Dyadic, N>& values, int lowest, const auto& polynomial) {
  std::array<Integer, N> scaled{};
  for (std::size_t i = 0; i < N; ++i) {
    if (values[i].odd == 0) continue;
    const Integer magnitude = Integer{values[i].magnitude()} << (values[i].exponent - lowest);
    scaled[i] = values[i].odd < 0 ? -magnitude : magnitude;
  }
  const Integer result = polynomial(scaled);
  return static_cast<int>(result > 0) - static_cast<int>(result < 0);
}

/// The sign of a determinant of differences. Scaling every value by one power of two makes them integers and keeps
/// the sign. Lattices are the common degenerate input, so the narrowest integer type that fits is used.
template <std::size_t N>
int exact_sign(const std::array<double, N>& values, int degree, const auto& polynomial) {
  std::array<Dyadic, N> parts;
  BitRange bits;
  for (std::size_t i = 0; i < N; ++i) bits.include(parts[i] = Dyadic(values[i]));
  const int result_bits = degree * (bits.width() + 1) + 3;
  if (result_bits < 127) return sign_in<boost::int128_type>(parts, bits.lowest, polynomial);
  if (result_bits < 256) return sign_in<mp::int256_t>(parts, bits.lowest, polynomial);
  return sign_in<UnboundedInteger>(parts, bits.lowest, polynomial);
}

using Wide = long double;

/// Repeats the floating-point test of orientation() in long double. That never overflows or underflows here, and its
/// further bits decide most points that are one rounding error from a plane. Returns 0 if the sign is still uncertain.
int widened_orientation(const Point3& a, const Point3& b, const Point3& c, const Point3& d) {
  if constexpr (std::numeric_limits<Wide>::max_exponent < 4200) return 0;
  Wide determinant = 0;
  Wide magnitude = 0;
  const auto add_term = [&](std::size_t i, std::size_t j, std::size_t k) {
    const Wide left = (Wide{b[j]} - a[j]) * (Wide{c[k]} - a[k]);
    const Wide right = (Wide{b[k]} - a[k]) * (Wide{c[j]} - a[j]);
    const Wide height = Wide{d[i]} - a[i];
    determinant += (left - right) * height;
    magnitude += (std::abs(left) + std::abs(right)) * std::abs(height);
  };
  add_term(0, 1, 2);
  add_term(1, 2, 0);
  add_term(2, 0, 1);
  const Wide error = 9 * (std::numeric_limits<Wide>::epsilon() / 2) * magnitude;
  return static_cast<int>(determinant > error) - static_cast<int>(determinant < -error);
}

/// Repeats the floating-point test of cross_sign() in long double, and returns 0 if the sign is still uncertain. This
/// decides most cases with coordinates of very different magnitudes, which would need the longest integers.
int widened_cross_sign(const Point2& a, const Point2& b, const Point2& c, const Point2& d) {
  if constexpr (std::numeric_limits<Wide>::max_exponent < 4200) return 0;
  const Wide left = (Wide{b[0]} - a[0]) * (Wide{d[1]} - c[1]);
  const Wide right = (Wide{b[1]} - a[1]) * (Wide{d[0]} - c[0]);
  const Wide error = 5 * (std::numeric_limits<Wide>::epsilon() / 2) * (std::abs(left) + std::abs(right));
  return static_cast<int>(left - right > error) - static_cast<int>(left - right < -error);
}

}  // namespace

int exact_cross_sign(const Point2& a, const Point2& b, const Point2& c, const Point2& d) {
  // The signs of the two products are known without arithmetic, and often decide.
  const auto rise = [](double from, double to) { return static_cast<int>(to > from) - static_cast<int>(to < from); };
  const int left = rise(a[0], b[0]) * rise(c[1], d[1]);
  const int right = rise(a[1], b[1]) * rise(c[0], d[0]);
  if (left != right || left == 0) return rise(right, left);
  if (a == c && b == d) return 0;
  if (const int sign = widened_cross_sign(a, b, c, d); sign != 0) return sign;
  return exact_sign(std::array{a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1]}, 2,
                    [](const auto& v) { return (v[2] - v[0]) * (v[7] - v[5]) - (v[3] - v[1]) * (v[6] - v[4]); });
}

int exact_orientation(const Point3& a, const Point3& b, const Point3& c, const Point3& d) {
  // Planes along the axes and repeated points are common, and need no arithmetic.
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (a[axis] == b[axis] && a[axis] == c[axis] && a[axis] == d[axis]) return 0;
  }
  if (d == a || d == b || d == c) return 0;
  if (const int sign = widened_orientation(a, b, c, d); sign != 0) return sign;
  const std::array values{a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2], d[0], d[1], d[2]};
  return exact_sign(values, 3, [](const auto& v) {
    const auto from_a = [&](std::size_t point, std::size_t axis) { return v[3 * point + axis] - v[axis]; };
    const auto term = [&](std::size_t i, std::size_t j, std::size_t k) {
      return (from_a(1, j) * from_a(2, k) - from_a(1, k) * from_a(2, j)) * from_a(3, i);
    };
    return term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1);
  });
}

}  // namespace geobound::detail
