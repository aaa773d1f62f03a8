/// Degenerate coordinates for the tests of every structure.
#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound::tests {

class Coordinates {
 public:
  using Draw = std::function<double(std::mt19937_64&)>;

  Coordinates(Draw draw, std::uint64_t seed) : draw_(std::move(draw)), engine_(seed) {}

  double number() { return draw_(engine_); }

  Interval interval() {
    const double a = number();
    const double b = engine_() % 4 == 0 ? a : number();
    return {std::min(a, b), std::max(a, b)};
  }

  template <std::size_t D>
  Point<D> point() {
    Point<D> result{};
    for (double& coordinate : result) coordinate = number();
    return result;
  }

  template <std::size_t D>
  Box<D> box() {
    Box<D> result{};
    for (std::size_t axis = 0; axis < D; ++axis) {
      const Interval side = interval();
      result.lo[axis] = side.lo;
      result.hi[axis] = side.hi;
    }
    return result;
  }

  template <class T>
  std::vector<T> many(std::size_t count, T (Coordinates::*draw)()) {
    std::vector<T> values(count);
    for (T& value : values) value = (this->*draw)();
    return values;
  }

 private:
  Draw draw_;
  std::mt19937_64 engine_;
};

/// Calls test(coordinates, n) for each size n and each kind of coordinates. The kinds are: all equal; a small lattice;
/// +0, -0 and the extremes of double; neighbouring doubles; numbers of all magnitudes; and uniform random numbers.
void for_degenerate_inputs(const std::vector<std::size_t>& sizes,
                           const std::function<void(Coordinates&, std::size_t)>& test);

}  // namespace geobound::tests
