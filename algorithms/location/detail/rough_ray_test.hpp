/// A RayTest in floating point, with no branch on the data. All sides share one bound on the rounding error. If the
/// point is too near the line of some side for that bound, the test says so, and the caller repeats it exactly.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/algorithms/location/detail/double_pair.hpp"

namespace geobound::detail {

class RoughRayTest {
 public:
  explicit RoughRayTest(const Point2& point) : point_{point[0], point[1]} {}

  /// Adds the sides from `start` to the first of the corners, and from each corner to the next.
  [[gnu::always_inline]] void add_path(const Point2& start, std::span<const Point2> corners) {
    DoublePair a = from_point(start);
    for (const Point2& corner : corners) {
      const DoublePair b = from_point(corner);
      const DoublePair products = a * DoublePair{b[1], b[0]};
      const DoublePair turn = products - DoublePair{products[1], products[0]};
      least_turn_ = pair_min(least_turn_, pair_abs(turn));
      // A side is below the point if it passes the point's x, and turns left around it exactly if it starts on the
      // left. The sign bit of the first lane decides that.
      odd_ ^= (pair_bits(a) ^ pair_bits(b)) & (pair_bits(turn) ^ pair_bits(a));
      a = b;
    }
  }

  /// The bound is that of orientation(). An overflow makes it infinite or NaN.
  [[nodiscard]] bool is_certain() const {
    return least_turn_[0] > reach_[0] * reach_[1] * 2 * (4 * kUnitRoundoff) + kUnderflowError;
  }

  [[nodiscard]] bool is_inside() const { return odd_[0] < 0; }

 private:
  DoublePair from_point(const Point2& corner) {
    const DoublePair offset = pair_of(corner) - point_;
    reach_ = pair_max(reach_, pair_abs(offset));
    return offset;
  }

  DoublePair point_;
  DoublePair reach_{};  // The greatest distance of a corner from the point, along each axis.
  DoublePair least_turn_{kInfinity, kInfinity};
  BitsPair odd_{};
};

}  // namespace geobound::detail
