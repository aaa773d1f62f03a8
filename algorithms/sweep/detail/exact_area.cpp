#include "geobound/algorithms/sweep/detail/exact_area.hpp"

#include <bitset>
#include <cmath>
#include <stdexcept>

namespace geobound::detail {

std::vector<DigitWindow> DigitWindow::for_values(std::span<const double> values) {
  BitRange bits;
  for (const double value : values) bits.include(Dyadic(value));
  std::vector<bool> used(static_cast<std::size_t>((bits.width() + kPlaces - 1) / kPlaces));
  for (const double value : values) {
    const Dyadic parts(value);
    if (parts.odd == 0) continue;
    for (const int place : {parts.exponent, parts.top() - 1}) used[(place - bits.lowest) / kPlaces] = true;
  }
  std::vector<DigitWindow> windows;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i]) windows.push_back(DigitWindow(bits.lowest + static_cast<int>(i) * kPlaces));
  }
  return windows;
}

Int128 DigitWindow::digit_of(double value) const {
  const Dyadic parts(value);
  const int shift = parts.exponent - exponent_;
  if (shift >= kPlaces || shift <= -64) return 0;
  const Int128 magnitude = parts.magnitude();
  const Int128 digit = shift < 0 ? magnitude >> -shift : (magnitude & ((Int128{1} << (kPlaces - shift)) - 1)) << shift;
  return value < 0 ? -digit : digit;
}

ExactArea& ExactArea::operator+=(const ExactArea& other) {
  for (std::size_t i = 0; i < limbs_.size(); ++i) limbs_[i] += other.limbs_[i];
  return *this;
}

double ExactArea::rounded() const {
  std::bitset<kLimbs * kLimbSpacing> bits;
  Int128 carry = 0;
  int top = 0;
  for (int place = 0; place < static_cast<int>(bits.size()); ++place, carry >>= 1) {
    if (place % kLimbSpacing == 0) carry += limbs_[place / kLimbSpacing];
    bits[place] = (carry & 1) != 0;
    if (bits[place]) top = place + 1;
  }
  // A double keeps 53 places, and none below 2^-1074. A tie goes to the even neighbour.
  const int dropped = std::max(top - 53, -1074 - kLowestExponent);
  std::uint64_t kept = (bits >> dropped).to_ullong();
  if (bits[dropped - 1] && (kept % 2 == 1 || (bits << (bits.size() - dropped + 1)).any())) ++kept;
  const double area = std::ldexp(static_cast<double>(kept), dropped + kLowestExponent);
  if (std::isinf(area)) throw std::overflow_error("the area of the union is too large for a double");
  return area;
}

}  // namespace geobound::detail
