/// Maps doubles to integers that compare in the same way, for code that sorts or cuts them by their bits.
#pragma once

#include <bit>
#include <cstdint>

namespace geobound::detail {

/// The position of x among all doubles. Adding zero turns -0.0 into 0.0, so the two stay equal. A positive number gets
/// its sign bit set, and a negative one has all its bits flipped.
inline std::uint64_t ordered_bits(double x) {
  const auto bits = std::bit_cast<std::int64_t>(x + 0.0);
  return static_cast<std::uint64_t>(bits ^ ((bits >> 63) | INT64_MIN));
}

}  // namespace geobound::detail
