/// A finite double as an integer times a power of two, which is where exact arithmetic starts.
#pragma once

#include <algorithm>
#include <bit>
#include <climits>
#include <cstdint>

namespace geobound {

__extension__ using Int128 = __int128;

/// A finite double, written as odd * 2^exponent with an odd integer: 0.75 is 3 * 2^-2. Zero has odd = 0.
struct Dyadic {
  std::int64_t odd = 0;
  int exponent = 0;

  Dyadic() = default;
  explicit Dyadic(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const int biased = static_cast<int>((bits >> 52) & 0x7ff);
    const std::uint64_t mantissa = (bits & ((1ULL << 52) - 1)) | (biased > 0 ? 1ULL << 52 : 0);
    if (mantissa == 0) return;
    const int zeros = std::countr_zero(mantissa);
    odd = static_cast<std::int64_t>(mantissa >> zeros) * (value < 0 ? -1 : 1);
    exponent = std::max(biased, 1) - 1075 + zeros;
  }

  [[nodiscard]] std::uint64_t magnitude() const { return static_cast<std::uint64_t>(odd < 0 ? -odd : odd); }

  /// The value is below 2^top() in magnitude.
  [[nodiscard]] int top() const { return exponent + static_cast<int>(std::bit_width(magnitude())); }
};

/// The binary places that some values occupy: each is a multiple of 2^lowest, and below 2^top in magnitude. Dividing
/// them all by 2^lowest thus gives integers of at most width() bits.
struct BitRange {
  int lowest = INT_MAX / 2;
  int top = INT_MIN / 2;

  void include(const Dyadic& value) {
    if (value.odd == 0) return;
    lowest = std::min(lowest, value.exponent);
    top = std::max(top, value.top());
  }

  [[nodiscard]] int width() const { return top > lowest ? top - lowest : 0; }
};

}  // namespace geobound
