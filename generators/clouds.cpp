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

/// A uniform point in the unit ball, by rejection. It is never the centre, so callers may divide by its length.
template <std::size_t D>
Point<D> in_ball(Random& random) {
  while (true) {
    const Point<D> point = in_cube<D>(random);
    if (const double square = squared_length(point); square > 0 && square < 1) return point;
  }
}

/// Every point is a vertex of the hull. This breaks methods that are fast only because they discard inner points.
Point3 on_sphere(Random& random) {
  const Point3 point = in_ball<3>(random);
  const double length = std::sqrt(squared_length(point));
  return {point[0] / length, point[1] / length, point[2] / length};
}

/// About n/6 points lie exactly in each face. This breaks code that assumes that no four points are coplanar.
Point3 on_cube(Random& random) {
  Point3 point = in_cube<3>(random);
  const std::size_t face = random.below(6);
  point[face / 2] = face % 2 == 0 ? -1 : 1;
  return point;
}

/// ln x, from the series for ln m = 2 artanh((m - 1) / (m + 1)). The last bit of std::log differs between platforms.
double natural_log(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent);
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (int power = 35; power > 0; power -= 2) sum = sum * ratio * ratio + 1.0 / power;
  return 2 * ratio * sum + exponent * std::numbers::ln2;
}

/// Three independent standard normal coordinates, by Marsaglia's polar method.
Point3 gaussian(Random& random) {
  Point3 point{};
  for (double& coordinate : point) {
    const Point2 in_disc = in_ball<2>(random);
    const double square = squared_length(in_disc);
    coordinate = in_disc[0] * std::sqrt(std::abs(2 * natural_log(square)) / square);
  }
  return point;
}

/// Every point is a vertex, as on the sphere. The lower hull is the Delaunay triangulation of the points in the square.
Point3 on_paraboloid(Random& random) {
  const Point2 base = in_cube<2>(random);
  return {base[0], base[1], squared_length(base)};
}

/// Each point misses a face of the octahedron by a rounding error at most. This breaks inexact orientation tests, and
/// sends exact ones past their floating-point filter into slower arithmetic.
Point3 near_octahedron(Random& random) {
  const Point3 point = in_ball<3>(random);
  const double length = std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2]);
  return {point[0] / length, point[1] / length, point[2] / length};
}

/// Repeated, collinear and coplanar points all at once, to break code that assumes general position.
Cloud lattice(const WorkloadSpec& spec) {
  const auto steps = static_cast<std::size_t>(std::round(1 / side_for<3>(1 / spec.size())));
  return drawn_alone(spec, [&](Random& random) {
    Point3 point{};
    for (double& coordinate : point) coordinate = static_cast<double>(random.below(steps));
    return point;
  });
}

/// The points (t, t^2, t^3) for consecutive integers t, ascending. All are vertices, and the first and the last are
/// joined to all others, which breaks code that assumes small degrees. Inserted in this order, each point replaces half
/// of the facets, so an incremental method that does not shuffle takes quadratic time. The values t^3 are exact up to
/// n = 2^18, and rounded beyond. The seed only shifts the curve along x.
Cloud along_moment_curve(const WorkloadSpec& spec) {
  const auto shift = static_cast<double>(Random(spec.seed, Stream::kLayout).below(1024));
  return drawn_alone(spec, [&](std::size_t i, Random& /*random*/) {
    const double t = static_cast<double>(i) - std::floor(spec.size() / 2);
    return Point3{t + shift, t * t, t * t * t};
  });
}

/// The workload of n independent points from `draw`.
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
