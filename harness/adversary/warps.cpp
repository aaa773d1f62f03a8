#include "geobound/harness/adversary/warps.hpp"

#include <cmath>

namespace geobound {
namespace {

Point3 step_between(const Point3& from, const Point3& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

Point3 advanced(const Point3& point, const Point3& step, double times) {
  return {point[0] + times * step[0], point[1] + times * step[1], point[2] + times * step[2]};
}

double dot(const Point3& a, const Point3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
double length_of(const Point3& step) { return std::sqrt(dot(step, step)); }

/// The projection of `step` onto `direction`, as a multiple of `direction`. It is 0 if `direction` is zero.
double share_along(const Point3& step, const Point3& direction) {
  return dot(direction, direction) > 0 ? dot(step, direction) / dot(direction, direction) : 0;
}

/// A power of two from 1/2 down to 2^-32, with the mild ones more likely. One time in eight it is 0, which makes the
/// input exactly degenerate: a squeeze toward a line then puts the points on it.
double shrinking_factor(Random& random) {
  if (random.below(8) == 0) return 0;
  return std::ldexp(1.0, -1 - static_cast<int>(random.below(std::size_t{2} << random.below(5))));
}

/// Multiplies each point's distance from a point (rank 0), line (rank 1) or plane (rank 2) by `factor`. The first rank
/// + 1 anchors span that point, line or plane.
SpaceWarp squeeze(const std::array<Point3, 3>& anchors, std::size_t rank, double factor) {
  const Point3 origin = anchors[0];
  const Point3 first = rank > 0 ? step_between(origin, anchors[1]) : Point3{};
  Point3 second = rank > 1 ? step_between(origin, anchors[2]) : Point3{};
  second = advanced(second, first, -share_along(second, first));
  const auto map = [=](Point3 point) {
    const Point3 step = step_between(origin, point);
    const Point3 foot = advanced(advanced(origin, first, share_along(step, first)), second, share_along(step, second));
    return advanced(foot, step_between(foot, point), factor);
  };
  return {std::string("squeeze toward a ") + std::array{"point", "line", "plane"}.at(rank), map};
}

/// Moves each point along its ray from the centre, from the distance d to distance_for(d). Both are in units of
/// `reach`.
SpaceWarp radial(std::string name, Point3 centre, double reach, auto distance_for) {
  return {std::move(name), [=](Point3 point) {
            const Point3 step = step_between(centre, point);
            const double distance = length_of(step) / reach;
            return distance > 0 ? advanced(centre, step, distance_for(distance) / distance) : point;
          }};
}

/// Sets one coordinate to coordinate_for(point).
SpaceWarp on_axis(const std::string& name, std::size_t axis, auto coordinate_for) {
  return {name + " " + "xyz"[axis], [=](Point3 point) {
            point[axis] = coordinate_for(point);
            return point;
          }};
}

}  // namespace

SpaceWarp random_warp(const std::array<Point3, 3>& anchors, std::size_t dimensions, Random& random) {
  const Point3 origin = anchors[0];
  const Point3 step = step_between(origin, anchors[1]);
  const double reach = length_of(step) > 0 ? length_of(step) : 1;
  const std::size_t axis = random.below(dimensions);
  const std::size_t other = (axis + 1) % dimensions;
  const double factor = shrinking_factor(random);
  const double amount = random.uniform(-2, 2);
  // Raises a distance below 1 to the power 2, 4, 8 or 16, keeping its sign. That crowds nearby points together.
  const auto steep = [squarings = 1 + random.below(4)](double distance) {
    for (std::size_t i = 0; i < squarings && std::abs(distance) < 1; ++i) distance *= std::abs(distance);
    return distance;
  };
  const auto offset = [=](const Point3& point, std::size_t along) { return (point[along] - origin[along]) / reach; };
  switch (random.below(10)) {
    case 0:
    case 1:
      return squeeze(anchors, random.below(dimensions), factor);
    case 2:
      return on_axis("squeeze", axis,
                     [=](const Point3& p) { return origin[axis] + factor * (p[axis] - origin[axis]); });
    case 3:
      return radial("squeeze toward a sphere", origin, reach,
                    [=](double distance) { return 1 + factor * (distance - 1); });
    case 4:
      return radial("crowd around a point", origin, reach, steep);
    case 5:
      return on_axis("crowd", axis, [=](const Point3& p) { return origin[axis] + reach * steep(offset(p, axis)); });
    case 6:
      return on_axis("shear", axis, [=](const Point3& p) { return p[axis] + amount * reach * offset(p, other); });
    case 7:
      return on_axis("bend", axis,
                     [=](const Point3& p) { return p[axis] + amount * reach * offset(p, other) * offset(p, other); });
    case 8:
      return {"shift",
              [=](Point3 point) { return advanced(point, step, amount * (factor > 0 ? 2 * factor : 0x1p20)); }};
    default:
      return {"snap to a lattice",
              [pitch = std::ldexp(1.0, std::ilogb(reach) - static_cast<int>(random.below(10)))](Point3 point) {
                for (double& coordinate : point) coordinate = pitch * std::round(coordinate / pitch);
                return point;
              }};
  }
}

}  // namespace geobound
