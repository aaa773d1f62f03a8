/// The Hilbert curve through a square grid: cells that follow each other on it share a side.
#pragma once

#include <array>
#include <cstdint>
#include <utility>

namespace geobound {

inline constexpr int kHilbertBits = 24;

namespace detail {

/// A table that descends four levels of the curve in one look-up. An index holds, from the top, two bits of state, four
/// bits of x and four of y. An entry holds the next state, and then eight bits of the position along the curve. The
/// state says how the curve lies in the current square: whether mirrored in the diagonal, and whether turned by 180°.
inline constexpr auto kHilbertSteps = [] {
  std::array<std::uint16_t, 1024> steps{};
  for (unsigned index = 0; index < steps.size(); ++index) {
    unsigned mirrored = index >> 8 & 1;
    unsigned turned = index >> 9;
    unsigned position = 0;
    for (unsigned bit = 4; bit-- > 0;) {
      unsigned x = (index >> (4 + bit) & 1) ^ turned;
      unsigned y = (index >> bit & 1) ^ turned;
      if (mirrored != 0) std::swap(x, y);
      position = 4 * position + (3 * x ^ y);
      mirrored ^= 1 - y;
      turned ^= x & (1 - y);
    }
    steps[index] = static_cast<std::uint16_t>(turned << 9 | mirrored << 8 | position);
  }
  return steps;
}();

}  // namespace detail

/// The position of the cell (x, y) along the curve. Both coordinates must be below 2^kHilbertBits.
constexpr std::uint64_t hilbert_index(std::uint32_t x, std::uint32_t y) {
  std::uint64_t position = 0;
  unsigned step = 0;
  for (int shift = kHilbertBits - 4; shift >= 0; shift -= 4) {
    step = detail::kHilbertSteps[(step & 0x300) | (x >> shift & 15) << 4 | (y >> shift & 15)];
    position = position << 8 | (step & 255);
  }
  return position;
}

}  // namespace geobound
