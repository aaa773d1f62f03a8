/// The oracles for the problems on whole sets of boxes. A loop over all pairs is too slow for a million boxes, so these
/// are plain O(n log n) sweeps that share no code with the library. The tests compare them with brute force.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// The number of pairs of closed boxes that share a point.
std::uint64_t oracle_pair_count(std::span<const Box2> boxes);

/// The area of the union. It is computed in long double, in which a product of two doubles cannot overflow.
long double oracle_union_area(std::span<const Box2> boxes);

}  // namespace geobound
