/// Maps doubles to equally wide cells. Every step of the map is monotone under rounding, so x <= y implies
/// cell(x) <= cell(y) exactly. Rounding can only make the cells uneven, which costs time and never an answer.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>

#include "geobound/algorithms/base/arrays/sampling.hpp"

namespace geobound {

/// Cuts [lo, hi] into equal cells, numbered from 0, and gives the cell of a value. A value outside [lo, hi], even an
/// infinite one, falls into the first or the last cell.
///
/// Requires: finite lo and hi, and 1 to 2^31 cells; wide() allows up to 2^53.
/// Throws: nothing.
/// Bounds: O(1), with no branch.
///
/// Example:
///
///     const Quantiser cell_of(0, 10, 5);
///     assert(cell_of(3) == 1 && cell_of(-7) == 0 && cell_of(99) == 4);
class Quantiser {
 public:
  Quantiser() = default;

  Quantiser(double lo, double hi, std::size_t cells)
      : half_lo_(lo / 2), first_(opaque(0)), last_(opaque(static_cast<double>(cells - 1))) {
    const double half_width = hi / 2 - half_lo_;  // Halved, because hi - lo can overflow.
    if (half_width > 0) scale_ = std::min(static_cast<double>(cells) / half_width, std::numeric_limits<double>::max());
  }

  [[nodiscard]] std::uint32_t operator()(double x) const {
    return static_cast<std::uint32_t>(static_cast<std::int32_t>(position_of(x)));
  }

  /// The cell of x, where there may be up to 2^53 cells.
  [[nodiscard]] std::uint64_t wide(double x) const {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(position_of(x)));
  }

 private:
  /// Returns x, but hides its value from the compiler. If the compiler knew a bound to be constant, it would clamp to
  /// that bound with a branch, which can be mispredicted, and not with a min or max instruction.
  static double opaque(double x) {
    asm("" : "+r"(x));
    return x;
  }

  [[nodiscard]] double position_of(double x) const {
    const double position = (x / 2 - half_lo_) * scale_;
    const double capped = position < last_ ? position : last_;
    return capped > first_ ? capped : first_;
  }

  double half_lo_ = 0;
  double scale_ = 1;
  double first_ = 0;
  double last_ = 0;
};

/// A monotone map that spreads keys out before they are put into equal cells. It is the identity, unless the keys span
/// many orders of magnitude. It is a logarithm if 24 sampled keys then hit over twice as many of 64 cells, and would
/// otherwise hit fewer than 12.
///
/// Requires: finite lo and hi, which should enclose most of the keys. The keys may be in any order.
/// Throws: nothing.
/// Bounds: O(1) to construct and to apply.
///
/// Example:
///
///     std::vector<double> keys{1};
///     while (keys.size() < 100) keys.push_back(2 * keys.back());
///     const FittedScale scale(keys.front(), keys.back(), keys);
///     assert(scale.is_logarithmic() && scale(4) - scale(2) == scale(64) - scale(32));
class FittedScale {
 public:
  FittedScale() = default;
  FittedScale(double lo, double hi, std::span<const double> keys) : logarithmic_(suits_logarithms(lo, hi, keys)) {}

  [[nodiscard]] double operator()(double x) const { return logarithmic_ ? signed_logarithm(x) : x; }
  [[nodiscard]] bool is_logarithmic() const { return logarithmic_; }

 private:
  /// The bits of a double, read as an integer, grow like its logarithm.
  static double signed_logarithm(double x) {
    const auto bits = std::bit_cast<std::int64_t>(x);
    return static_cast<double>(bits < 0 ? -(bits & std::numeric_limits<std::int64_t>::max()) : bits);
  }

  static bool suits_logarithms(double lo, double hi, std::span<const double> keys) {
    constexpr std::size_t kSamples = 24;
    if (keys.size() < kSamples) return false;
    const auto cells_hit = [&](const auto& scale) {
      const Quantiser cell_of(scale(lo), scale(hi), 64);
      std::uint64_t hit = 0;
      for (std::size_t i = 0; i < kSamples; ++i)
        hit |= std::uint64_t{1} << cell_of(scale(keys[sample_position(i, kSamples, keys.size())]));
      return static_cast<std::size_t>(std::popcount(hit));
    };
    const std::size_t evenly = cells_hit([](double x) { return x; });
    return 2 * evenly < kSamples && cells_hit(signed_logarithm) > 2 * evenly;
  }

  bool logarithmic_ = false;
};

/// A Quantiser applied after a FittedScale, so that keys of very different magnitudes still get different cells.
///
/// Requires: what both of these require.
/// Throws: nothing.
/// Bounds: O(1) to construct and to apply.
///
/// Example:
///
///     std::vector<double> keys{1};
///     while (keys.size() < 100) keys.push_back(2 * keys.back());
///     const FittedQuantiser cell_of(keys.front(), keys.back(), 10, keys);
///     assert(cell_of(keys[5]) == 0 && cell_of(keys[55]) == 5);  // A plain Quantiser puts both into cell 0.
class FittedQuantiser {
 public:
  FittedQuantiser() = default;

  FittedQuantiser(double lo, double hi, std::size_t cells, std::span<const double> keys)
      : scale_(lo, hi, keys), cell_of_(scale_(lo), scale_(hi), cells) {}

  [[nodiscard]] std::uint32_t operator()(double x) const { return cell_of_(scale_(x)); }
  [[nodiscard]] std::uint64_t wide(double x) const { return cell_of_.wide(scale_(x)); }

 private:
  FittedScale scale_;
  Quantiser cell_of_;
};

}  // namespace geobound
