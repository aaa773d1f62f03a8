/// Arithmetic on two doubles at once, such as the x and y of a point. Every 64-bit processor has vectors of this size,
/// so they need no dispatch.
#pragma once

#include <limits>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound::detail {

using DoublePair [[gnu::vector_size(16)]] = double;
using BitsPair [[gnu::vector_size(16)]] = std::int64_t;

inline DoublePair pair_of(const Point2& point) { return DoublePair{point[0], point[1]}; }
inline BitsPair pair_bits(DoublePair pair) { return reinterpret_cast<BitsPair>(pair); }
inline DoublePair pair_min(DoublePair a, DoublePair b) { return a < b ? a : b; }
inline DoublePair pair_max(DoublePair a, DoublePair b) { return a > b ? a : b; }

inline DoublePair pair_abs(DoublePair pair) {
  return reinterpret_cast<DoublePair>(pair_bits(pair) & std::numeric_limits<std::int64_t>::max());
}

/// The same as bounds_of(), but quicker on many corners. It handles x and y in one instruction, and takes the corners
/// two at a time, so that fewer comparisons wait for each other.
[[gnu::always_inline]] inline Box2 long_path_bounds(std::span<const Point2> corners) {
  DoublePair lo = pair_of(corners.back());
  DoublePair hi = lo;
  for (std::size_t i = 0; i + 1 < corners.size(); i += 2) {
    const DoublePair a = pair_of(corners[i]);
    const DoublePair b = pair_of(corners[i + 1]);
    lo = pair_min(lo, pair_min(a, b));
    hi = pair_max(hi, pair_max(a, b));
  }
  return {{lo[0], lo[1]}, {hi[0], hi[1]}};
}

}  // namespace geobound::detail
