/// Exact arithmetic for areas. Heights are integers, and their products with x go into a sum that is wide enough for
/// any doubles. It is rounded once, so an area does not depend on the method or on the order of its terms.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/dyadic.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// A covered length is a signed sum of coordinates. Where these span too many binary places for one integer, the sum
/// is taken for one window of places after another, and the areas add up.
class DigitWindow {
 public:
  /// Leaves room to add 2^31 digits.
  static constexpr int kPlaces = 96;

  /// The windows in which any of the values has a digit. Ordinary input has one.
  static std::vector<DigitWindow> for_values(std::span<const double> values);

  [[nodiscard]] int exponent() const { return exponent_; }
  [[nodiscard]] Int128 digit_of(double value) const;

 private:
  explicit DigitWindow(int exponent) : exponent_(exponent) {}

  int exponent_;
};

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

  /// The nearest double. Throws std::overflow_error if there is none.
  [[nodiscard]] double rounded() const;

 private:
  static constexpr int kLowestExponent = -2 * 1074;
  static constexpr unsigned kLimbSpacing = 8;  // Limbs overlap, so that no addition has to carry.
  static constexpr std::size_t kLimbs = (2 * 1024 - kLowestExponent + 128) / kLimbSpacing;

  std::array<Int128, kLimbs> limbs_{};
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::DigitWindow, detail::ExactArea);
