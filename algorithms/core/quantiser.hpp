/// Maps doubles to equally wide cells. Every step of the map is monotone under rounding, so x <= y implies
/// cell(x) <= cell(y) exactly. Rounding can only make the cells uneven, which costs time and never an answer.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

namespace geobound {

class Quantiser {
 public:
  Quantiser() = default;

  /// Values outside [lo, hi] fall into the first or the last of the cells, of which there are 1 to 2^31.
  Quantiser(double lo, double hi, std::size_t cells) : half_lo_(lo / 2), last_(static_cast<double>(cells - 1)) {
    const double half_width = hi / 2 - half_lo_;  // Halved, because hi - lo can overflow.
    if (half_width > 0) scale_ = std::min(static_cast<double>(cells) / half_width, std::numeric_limits<double>::max());
  }

  [[nodiscard]] std::uint32_t operator()(double x) const {
    const double position = (x / 2 - half_lo_) * scale_;
    const double capped = position < last_ ? position : last_;
    return static_cast<std::uint32_t>(static_cast<std::int32_t>(capped > first_ ? capped : first_));
  }

 private:
  double half_lo_ = 0;
  double scale_ = 1;
  double first_ = 0;  // Against a constant, the compiler would clamp with a branch.
  double last_ = 0;
};

}  // namespace geobound
