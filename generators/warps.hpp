/// Monotone maps of the unit interval. Applied to objects and queries alike, they keep the answers and change only how
/// the coordinates are spread, which is what defeats grids and interpolation.
#pragma once

#include <algorithm>
#include <cmath>

namespace geobound {

/// Spreads [0, 1] over the whole range of doubles, from about 1e-300 to 1e300.
inline double spread_geometrically(double x) {
  const double exponent = 2000 * std::clamp(x, 0.0, 1.0) - 1000;
  const double whole = std::floor(exponent);
  return std::ldexp(1 + (exponent - whole), static_cast<int>(whole));
}

/// Squeezes [0, 1] into 32 clusters that are 10 to 10^4 times narrower than the gaps between them.
inline double squeeze_into_clusters(double x) {
  constexpr int kClusters = 32;
  const double cluster = std::floor(x * kClusters);
  const int narrowness = 4 + std::abs(static_cast<int>(cluster)) * 7 % 10;
  return (cluster + std::ldexp(x * kClusters - cluster, -narrowness)) / kClusters;
}

}  // namespace geobound
