/// The oracles for whole sets of boxes. A quadratic loop cannot check a million, so these are plain O(n log n) sweeps
/// that share no code with the library. The tests hold them against that loop.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

std::uint64_t oracle_pair_count(std::span<const Box2> boxes);

/// In extended precision, whose exponents no product of doubles outgrows.
long double oracle_union_area(std::span<const Box2> boxes);

}  // namespace geobound
