/// Warps: monotone maps of the unit interval. Applied to objects and queries alike, a warp keeps the order of the
/// coordinates, and so (up to rounding) the answers for axis-parallel shapes. A method that only compares coordinates
/// is unaffected. The uneven spread is meant to break methods that compute with them: grids and interpolation search.
#pragma once

#include <algorithm>
#include <cmath>

namespace geobound {

/// Spreads [0, 1] over nearly the whole range of doubles, from about 1e-300 to 1e300. Any grid of equal cells then has
/// almost everything in its first cell, and a product of two coordinates can overflow or underflow.
inline double spread_geometrically(double x) {
  const double exponent = 2000 * std::clamp(x, 0.0, 1.0) - 1000;
  const double whole = std::floor(exponent);
  return std::ldexp(1 + (exponent - whole), static_cast<int>(whole));
}

/// Squeezes [0, 1] into 32 clusters, each 16 to 8192 times narrower than the distance from one to the next. Most cells
/// of a uniform grid are then empty, and the others are crowded.
inline double squeeze_into_clusters(double x) {
  constexpr int kClusters = 32;
  const double cluster = std::floor(x * kClusters);
  const int narrowness = 4 + std::abs(static_cast<int>(cluster)) * 7 % 10;
  return (cluster + std::ldexp(x * kClusters - cluster, -narrowness)) / kClusters;
}

}  // namespace geobound
