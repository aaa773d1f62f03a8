#include "geobound/algorithms/base/geometry/predicates.hpp"

#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>

#include "geobound/algorithms/hull/detail/plane.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// The value times 2^1127, which is an integer for every double. It uses std::frexp, so shares no code with Dyadic.
Integer exact(double value) {
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), 53));
  return Integer(mantissa) * (Integer(1) << (exponent + 1074));
}

/// The reference orientation in the plane, by the shoelace formula in integers.
int exact_orientation(const Point2& a, const Point2& b, const Point2& c) {
  const auto wedge = [](const Point2& p, const Point2& q) {
    return exact(p[0]) * exact(q[1]) - exact(p[1]) * exact(q[0]);
  };
  return (wedge(a, b) + wedge(b, c) + wedge(c, a)).sign();
}

/// The reference orientation in space, by the rule of Sarrus in integers.
int exact_orientation(const Point3& a, const Point3& b, const Point3& c, const Point3& d) {
  const auto at = [&](const Point3& p, std::size_t axis) { return exact(p[axis % 3]) - exact(a[axis % 3]); };
  Integer volume = 0;
  for (std::size_t i = 0; i < 3; ++i)
    volume += at(b, i) * at(c, i + 1) * at(d, i + 2) - at(b, i + 2) * at(c, i + 1) * at(d, i);
  return volume.sign();
}

TEST(Predicates, SignsFollowTheConvention) {
  EXPECT_EQ(orientation(Point2{0, 0}, Point2{1, 0}, Point2{0, 1}), 1);
  EXPECT_EQ(cross_sign({0, 0}, {1, 0}, {5, 5}, {6, 4}), -1);
  EXPECT_EQ(cross_sign({0, 0}, {2, 1}, {5, 5}, {9, 7}), 0);
  EXPECT_EQ(orientation({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}), 1);
}

TEST(Predicates, AgreeWithIntegersOnDegenerateCoordinates) {
  for_degenerate_inputs({400}, [](Coordinates& draw, std::size_t trials) {
    for (std::size_t i = 0; i < trials; ++i) {
      const auto p = draw.many(3, &Coordinates::point<2>);
      ASSERT_EQ(orientation(p[0], p[1], p[2]), exact_orientation(p[0], p[1], p[2]));
      const auto q = draw.many(4, &Coordinates::point<3>);
      ASSERT_EQ(orientation(q[0], q[1], q[2], q[3]), exact_orientation(q[0], q[1], q[2], q[3]));
      Box3 box = empty_box<3>();
      for (const Point3& point : q) box = enclosing(box, {point, point});
      ASSERT_EQ(detail::OrientationInBox(box)(q[0], q[1], q[2], q[3]), exact_orientation(q[0], q[1], q[2], q[3]));
    }
  });
}

TEST(Predicates, DecidePointsOneRoundingErrorFromALineOrPlane) {
  for (const double scale : {1.0, 0x1p-530, 0x1p-350, 0x1p340, 0x1p1000}) {
    for (int i = 0; i < 16; ++i) {
      for (int j = 0; j < 16; ++j) {
        const double x = (0.5 + i * 0x1p-53) * scale;
        const double y = (0.5 + j * 0x1p-53) * scale;
        const int above = static_cast<int>(j > i) - static_cast<int>(j < i);
        ASSERT_EQ(orientation(Point2{x, y}, Point2{12 * scale, 12 * scale}, Point2{24 * scale, 24 * scale}), above);
        ASSERT_EQ(orientation({x, y, 0}, {12 * scale, 12 * scale, 0}, {24 * scale, 24 * scale, 0}, {scale, 0, scale}),
                  above);
      }
    }
  }
}

}  // namespace
}  // namespace geobound::tests
