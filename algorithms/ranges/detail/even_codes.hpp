/// Rounds the coordinates of one axis to integer codes that are spread about evenly, and that keep their order. The
/// axis is cut into equal bins, and each bin gets a share of the codes that matches its share of the keys.
#pragma once

#include <limits>
#include <span>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"

namespace geobound::detail {

/// A key is surely outside an interval if its code is outside the interval's codes, and surely inside if its code lies
/// strictly between them. Only a key with the same code as an end of the interval needs an exact test.
class EvenCodes {
 public:
  EvenCodes() = default;

  /// All codes will be below `codes`.
  EvenCodes(std::span<const double> sorted, std::uint32_t codes, Counter auto& ops)
      : bins_(std::min<std::size_t>(sorted.size() / 64 + 1, 1024)) {
    const std::size_t size = sorted.size();
    const std::size_t outliers = size >> 12;  // A few far keys must not squeeze the rest into one bin.
    if (size > 0)
      place_of_ = FittedQuantiser(sorted[outliers], sorted[size - 1 - outliers], bins_.size() << kPlaceBits, sorted);
    const auto code_at = [&](std::uint64_t rank) { return static_cast<std::uint32_t>(rank * codes / (size + 1)); };
    for (std::uint32_t bin = 0, begin = 0; bin < bins_.size(); ++bin) {
      const auto is_in_bin = [&](double key) { return place_of_(key) >> kPlaceBits == bin; };
      const std::uint32_t end = begin + count_few_leading(sorted.subspan(begin), is_in_bin, ops);
      const std::uint32_t share = code_at(end) - code_at(begin);
      const bool has_one_value = share >= 2 && sorted[begin] == sorted[end - 1];
      bins_[bin] =
          has_one_value ? Bin{sorted[begin], code_at(begin) + share / 2, 0} : Bin{kSeveral, code_at(begin), share};
      begin = end;
    }
  }

  [[nodiscard]] std::uint32_t of_key(double x) const { return locate(x).code; }

  /// The codes of the ends of a closed interval.
  [[nodiscard]] std::uint32_t of_lower_end(double x) const {
    const auto [code, value] = locate(x);
    return code + static_cast<std::uint32_t>(x > value) - static_cast<std::uint32_t>(x <= value);
  }
  [[nodiscard]] std::uint32_t of_upper_end(double x) const {
    const auto [code, value] = locate(x);
    return code + static_cast<std::uint32_t>(x >= value) - static_cast<std::uint32_t>(x < value);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(bins_); }

 private:
  static constexpr unsigned kPlaceBits = 20;
  static constexpr double kSeveral = std::numeric_limits<double>::quiet_NaN();  // Every comparison with it is false.

  /// On a lattice, the ends of intervals often equal keys, and all those keys would need the exact test. So a bin whose
  /// keys are all equal keeps their value. An end is compared with it, and gets the code just below or just above.
  struct Bin {
    double value;
    std::uint32_t first_code;
    std::uint32_t share;
  };

  struct Located {
    std::uint32_t code;
    double value;
  };

  [[nodiscard]] Located locate(double x) const {
    const std::uint32_t place = place_of_(x);
    const Bin& bin = bins_[place >> kPlaceBits];
    const std::uint64_t in_bin = place % (1U << kPlaceBits);
    return {bin.first_code + static_cast<std::uint32_t>(bin.share * in_bin >> kPlaceBits), bin.value};
  }

  Buffer<Bin> bins_;
  FittedQuantiser place_of_;  // A value's bin, followed by kPlaceBits bits that say where in the bin it lies.
};

}  // namespace geobound::detail
