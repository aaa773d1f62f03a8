#include "geobound/generators/clouds.hpp"

#include <cmath>
#include <numbers>

#include "geobound/generators/instances.hpp"
#include "geobound/generators/shapes.hpp"

namespace geobound {
namespace {

using Cloud = Instance<Point3, NoQuery>;

template <std::size_t D>
double squared_length(const Point<D>& point) {
  double sum = 0;
  for (const double coordinate : point) sum += coordinate * coordinate;
  return sum;
}

template <std::size_t D>
Point<D> in_cube(Random& random) {
  Point<D> point{};
  for (double& coordinate : point) coordinate = random.uniform(-1, 1);
  return point;
}

/// Never the centre.
template <std::size_t D>
Point<D> in_ball(Random& random) {
  while (true) {
    const Point<D> point = in_cube<D>(random);
    if (const double square = squared_length(point); square > 0 && square < 1) return point;
  }
}

Point3 on_sphere(Random& random) {
  const Point3 point = in_ball<3>(random);
  const double length = std::sqrt(squared_length(point));
  return {point[0] / length, point[1] / length, point[2] / length};
}

Point3 on_cube(Random& random) {
  Point3 point = in_cube<3>(random);
  const std::size_t face = random.below(6);
  point[face / 2] = face % 2 == 0 ? -1 : 1;
  return point;
}

/// By the series of artanh, since std::log differs between platforms.
double natural_log(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent);
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (int power = 35; power > 0; power -= 2) sum = sum * ratio * ratio + 1.0 / power;
  return 2 * ratio * sum + exponent * std::numbers::ln2;
}

/// Marsaglia's polar method.
Point3 gaussian(Random& random) {
  Point3 point{};
  for (double& coordinate : point) {
    const Point2 in_disc = in_ball<2>(random);
    const double square = squared_length(in_disc);
    coordinate = in_disc[0] * std::sqrt(std::abs(2 * natural_log(square)) / square);
  }
  return point;
}

Point3 on_paraboloid(Random& random) {
  const Point2 base = in_cube<2>(random);
  return {base[0], base[1], squared_length(base)};
}

Point3 near_octahedron(Random& random) {
  const Point3 point = in_ball<3>(random);
  const double length = std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2]);
  return {point[0] / length, point[1] / length, point[2] / length};
}

Cloud lattice(const WorkloadSpec& spec) {
  const auto steps = static_cast<std::size_t>(std::round(1 / side_for<3>(1 / spec.size())));
  return drawn_alone(spec, [&](Random& random) {
    Point3 point{};
    for (double& coordinate : point) coordinate = static_cast<double>(random.below(steps));
    return point;
  });
}

/// The cubes are exact up to n = 2^18, and rounded beyond.
Cloud along_moment_curve(const WorkloadSpec& spec) {
  const auto shift =
      static_cast<double>(Random(spec.seed, Stream::kLayout).below(1024));  // All that a seed can change.
  return drawn_alone(spec, [&](std::size_t i, Random& /*random*/) {
    const double t = static_cast<double>(i) - std::floor(spec.size() / 2);
    return Point3{t + shift, t * t, t * t * t};
  });
}

auto independent(Point3 (*draw)(Random&)) {
  return [draw](const WorkloadSpec& spec) { return drawn_alone(spec, draw); };
}

}  // namespace

Workloads<Point3, NoQuery> hull_workloads() {
  return {
      {{"ball", "uniform in a ball; about 4.5 sqrt n vertices", std::nullopt}, independent(in_ball<3>)},
      {{"sphere", "uniform on a sphere; n vertices", std::nullopt}, independent(on_sphere)},
      {{"cube", "uniform in a cube; log^2 n vertices", std::nullopt}, independent(in_cube<3>)},
      {{"cube-surface", "uniform on a cube, so in six planes", std::nullopt}, independent(on_cube)},
      {{"gaussian", "normal on each axis; log n vertices", std::nullopt}, independent(gaussian)},
      {{"paraboloid", "a square lifted to z = x^2 + y^2; n vertices", std::nullopt}, independent(on_paraboloid)},
      {{"lattice", "drawn from a cubic lattice of n points, so with repeats", std::nullopt}, lattice},
      {{"rounded-faces", "on an octahedron, but for one rounding error", std::nullopt}, independent(near_octahedron)},
      {{"moment-curve", "(t, t^2, t^3) for whole t, shuffled; two vertices of degree n - 1", std::nullopt},
       [](const WorkloadSpec& spec) { return shuffled(along_moment_curve(spec), spec); }},
      {{"bad-order", "the same by ascending t, where each point replaces half of the facets", std::nullopt},
       along_moment_curve},
  };
}

}  // namespace geobound
