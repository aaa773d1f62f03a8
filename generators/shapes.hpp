/// Random points and boxes in the unit cube, for all families.
#pragma once

#include <algorithm>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/generators/random.hpp"

namespace geobound {

/// The side of a D-cube with this volume in [0, 1], by bisection, since std::pow differs between platforms.
template <std::size_t D>
double side_for(double volume) {
  double lo = 0;
  double hi = 1;
  for (int step = 0; step < 80; ++step) {
    const double side = (lo + hi) / 2;
    double power = 1;
    for (std::size_t axis = 0; axis < D; ++axis) power *= side;
    (power <= volume ? lo : hi) = side;
  }
  return lo;
}

/// The point whose coordinates all equal `value`.
template <std::size_t D>
Point<D> filled(double value) {
  Point<D> point{};
  point.fill(value);
  return point;
}

template <std::size_t D>
Point<D> draw_point(Random& random) {
  Point<D> point{};
  for (double& coordinate : point) coordinate = random.uniform();
  return point;
}

/// A box with these sides, anywhere inside the unit cube.
template <std::size_t D>
Box<D> draw_box(Random& random, const Point<D>& sides) {
  Box<D> box{};
  for (std::size_t axis = 0; axis < D; ++axis) {
    box.lo[axis] = random.uniform(0, 1 - sides[axis]);
    box.hi[axis] = box.lo[axis] + sides[axis];
  }
  return box;
}

/// The box between two uniform points.
template <std::size_t D>
Box<D> draw_spanned_box(Random& random) {
  const Point<D> a = draw_point<D>(random);
  const Point<D> b = draw_point<D>(random);
  return enclosing<D>({a, a}, {b, b});
}

template <std::size_t D>
Box<D> cube_around(const Point<D>& centre, double side) {
  Box<D> box{};
  for (std::size_t axis = 0; axis < D; ++axis) {
    box.lo[axis] = centre[axis] - side / 2;
    box.hi[axis] = centre[axis] + side / 2;
  }
  return box;
}

}  // namespace geobound
