/// Exact arithmetic for areas. Heights are written as integers times a power of two, and their products with x are
/// summed in a fixed-point number that is wide enough for any product of two doubles. Only the final sum is rounded, so
/// an area does not depend on the method or on the order of its terms.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/dyadic.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// A window of kPlaces consecutive binary places. The bits of a coordinate within the window form an integer, its
/// digit. A covered length is a sum of coordinates with signs, so it can be computed for each window separately, and
/// the areas of the windows add up. This keeps lengths exact even if the input has both 1e-30 and 1e30, which no Int128
/// can span.
class DigitWindow {
 public:
  /// With 96 places, an Int128 can hold the sum of 2^31 digits.
  static constexpr int kPlaces = 96;

  /// Returns the windows in which any of the values has a bit set. Ordinary input needs only one.
  static std::vector<DigitWindow> for_values(std::span<const double> values);

  [[nodiscard]] int exponent() const { return exponent_; }
  [[nodiscard]] Int128 digit_of(double value) const;

 private:
  explicit DigitWindow(int exponent) : exponent_(exponent) {}

  int exponent_;
};

/// An exact sum of products. It is stored in pieces, the limbs, where limb i has the weight 2^(8 i + kLowestExponent).
class ExactArea {
 public:
  /// Adds x * length * 2^exponent, where `length` is std::int64_t or Int128.
  template <class Length>
  void add(double x, Length length, int exponent) {
    const Dyadic factor(x);
    const auto place = static_cast<unsigned>(factor.exponent + exponent - kLowestExponent);
    const std::int64_t shifted = factor.odd * (1 << (place % kLimbSpacing));
    Int128* limb = &limbs_[place / kLimbSpacing];
    for (std::size_t piece = 4; piece < sizeof(Length); piece += 4, length >>= 32, limb += 32 / kLimbSpacing) {
      *limb += Int128{shifted} * static_cast<std::int64_t>(length & 0xffffffff);
    }
    *limb += Int128{shifted} * static_cast<std::int64_t>(length);
  }

  ExactArea& operator+=(const ExactArea& other);

  /// Returns the sum, rounded to the nearest double. Throws std::overflow_error if it is too large for a double.
  [[nodiscard]] double rounded() const;

 private:
  static constexpr int kLowestExponent = -2 * 1074;
  static constexpr unsigned kLimbSpacing = 8;  // Far below a limb's 128 bits, so add() never has to carry.
  static constexpr std::size_t kLimbs = (2 * 1024 - kLowestExponent + 128) / kLimbSpacing;

  std::array<Int128, kLimbs> limbs_{};
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::DigitWindow, detail::ExactArea);
