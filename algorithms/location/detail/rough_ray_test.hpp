/// A RayTest in floating point, with no branch on the data. All sides share one bound on the rounding error. If the
/// point is too near the line of some side for that bound, the test says so, and the caller repeats it exactly.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/predicates.hpp"

namespace geobound::detail {

class RoughRayTest {
 public:
  explicit RoughRayTest(const Point2& point) : point_{point[0], point[1]} {}

  /// Adds the sides from `start` to the first of the corners, and from each corner to the next.
  [[gnu::always_inline]] void add_path(const Point2& start, std::span<const Point2> corners) {
    Pair a = from_point(start);
    for (const Point2& corner : corners) {
      const Pair b = from_point(corner);
      const Pair products = a * Pair{b[1], b[0]};
      const Pair turn = products - Pair{products[1], products[0]};
      least_turn_ = least_turn_ < magnitude(turn) ? least_turn_ : magnitude(turn);
      // A side is below the point if it passes the point's x, and turns left around it exactly if it starts on the
      // left. The sign bit of the first lane decides that.
      odd_ ^= (bits(a) ^ bits(b)) & (bits(turn) ^ bits(a));
      a = b;
    }
  }

  /// The bound is that of orientation(). An overflow makes it infinite or NaN.
  [[nodiscard]] bool is_certain() const {
    return least_turn_[0] > reach_[0] * reach_[1] * 2 * (4 * kUnitRoundoff) + kUnderflowError;
  }

  [[nodiscard]] bool is_inside() const { return odd_[0] < 0; }

 private:
  // Every 64-bit processor has vectors of two doubles, so these need no dispatch.
  using Pair [[gnu::vector_size(16)]] = double;
  using Bits [[gnu::vector_size(16)]] = std::int64_t;

  static Bits bits(Pair pair) { return reinterpret_cast<Bits>(pair); }
  static Pair magnitude(Pair pair) {
    return reinterpret_cast<Pair>(bits(pair) & std::numeric_limits<std::int64_t>::max());
  }

  Pair from_point(const Point2& corner) {
    const Pair offset = Pair{corner[0], corner[1]} - point_;
    reach_ = reach_ > magnitude(offset) ? reach_ : magnitude(offset);
    return offset;
  }

  Pair point_;
  Pair reach_{};  // The greatest distance of a corner from the point, along each axis.
  Pair least_turn_{kInfinity, kInfinity};
  Bits odd_{};
};

}  // namespace geobound::detail
