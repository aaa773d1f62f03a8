/// Reads a number from the front of a text, for the loops that run once for each field of a large file.
///
/// The signs and lengths of numbers vary at random, so a parser that branches on them spends most of its time on wrong
/// guesses. Here, eight characters at a time are tested and converted with plain arithmetic on a 64-bit word. The
/// rounding, and all unusual numbers, are left to fast_float.
#pragma once

#include <fast_float/fast_float.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace geobound {
namespace detail {

/// 10^19 is the last power of ten below 2^64. A double holds each of them exactly, too.
inline constexpr std::size_t kMostQuickDigits = 19;

template <class T>
inline constexpr auto kPowersOfTen = [] {
  std::array<T, kMostQuickDigits + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// Eight characters, the first in the lowest byte. A digit is replaced by its value, and any other byte is above 9.
inline std::uint64_t digit_word(const char* text) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
  return word ^ 0x3030303030303030;
}

/// How many digits the word starts with. Adding 0x76 sets the top bit of a byte above 9.
inline std::size_t leading_digits(std::uint64_t word) {
  const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  // With a last bit that is always set, the count needs no special case for eight digits.
  return static_cast<std::size_t>(std::countr_zero(others >> 7 | std::uint64_t{1} << 63) + 1) / 8;
}

/// Writes the first `count` digits of the word after those of `number`.
[[gnu::always_inline]] inline std::uint64_t with_digits(std::uint64_t number, std::uint64_t word, std::size_t count) {
  // Shifting pushes out the other characters, and brings in leading zeros. One shift by 64 would be undefined.
  const std::size_t half_shift = 32 - 4 * count;
  word = word << half_shift << half_shift;
  // Each step joins neighbours: into numbers of two digits, then four, then eight.
  word = (word * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FF;
  word = (word * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFF;
  word = word * (1 + (std::uint64_t{10000} << 32)) >> 32;
  return number * kPowersOfTen<std::uint64_t>[count] + word;
}

/// Writes up to 24 digits of the text after those of `number`, which may overflow. Returns how many there were.
[[gnu::always_inline]] inline std::size_t read_digits(const char* text, std::uint64_t& number) {
  const std::uint64_t first = digit_word(text);
  const std::size_t in_first = leading_digits(first);
  if (in_first < 8) {
    number = with_digits(number, first, in_first);
    return in_first;
  }
  number = with_digits(number, first, 8);
  const std::uint64_t second = digit_word(text + 8);
  const std::uint64_t third = digit_word(text + 16);
  const std::size_t in_second = leading_digits(second);
  const std::size_t in_third = leading_digits(third) * (in_second / 8);
  number = with_digits(with_digits(number, second, in_second), third, in_third);
  return 8 + in_second + in_third;
}

[[gnu::noinline]] inline const char* read_unusual_number(const char* begin, const char* end, char decimal_mark,
                                                         double& value) {
  if (decimal_mark == 0) return nullptr;
  const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
  const auto [stop, error] = fast_float::from_chars_advanced(begin, end, value, options);
  return error == std::errc() && std::isfinite(value) ? stop : nullptr;
}

}  // namespace detail

/// Sets `value` to the double nearest to the number at `begin`, and returns the end of that number. Returns null unless
/// a finite number is there. With a `decimal_mark` of 0, it reads only whole numbers of up to 19 digits.
///
/// Requires: a line end is at `end`, and 32 more bytes may be read, as with the lines of parse_lines().
[[gnu::always_inline]] inline const char* read_quick_number(const char* begin, const char* end, char decimal_mark,
                                                            double& value) {
  const bool is_negative = *begin == '-';
  const char* at = begin + static_cast<int>(is_negative);
  std::uint64_t digits = 0;
  std::size_t before_mark = 1;
  if (at[1] == decimal_mark && *at >= '0' && *at <= '9') {
    digits = static_cast<std::uint64_t>(*at - '0');
  } else {
    before_mark = detail::read_digits(at, digits);
  }
  at += before_mark;
  std::size_t after_mark = 0;
  if (*at == decimal_mark && decimal_mark != 0) {
    after_mark = detail::read_digits(at + 1, digits);
    at += after_mark + 1;
  }
  if (before_mark == 0 || before_mark + after_mark > detail::kMostQuickDigits || *at == 'e' || *at == 'E')
    return detail::read_unusual_number(begin, end, decimal_mark, value);
  if (digits <= std::uint64_t{1} << 53) {
    // Both numbers are exact, so the division rounds only once (Clinger 1990).
    static constexpr std::array<double, 2> kSigns{1, -1};
    const double divisor = kSigns[static_cast<std::size_t>(is_negative)] * detail::kPowersOfTen<double>[after_mark];
    value = static_cast<double>(static_cast<std::int64_t>(digits)) / divisor;
  } else {
    const auto rounded =
        fast_float::compute_float<fast_float::binary_format<double>>(-static_cast<std::int64_t>(after_mark), digits);
    if (rounded.power2 < 0) return detail::read_unusual_number(begin, end, decimal_mark, value);
    fast_float::to_float(is_negative, rounded, value);
  }
  return at;
}

}  // namespace geobound
