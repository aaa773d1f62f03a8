#include "geobound/harness/formats/quantities.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

constexpr double kLargestCount = 0x1p62;

bool is_power_of_ten(std::size_t count) {
  while (count >= 10 && count % 10 == 0) count /= 10;
  return count == 1;
}

}  // namespace

std::size_t parse_count(std::string_view text) {
  const bool is_power = text.starts_with("2^");
  double value = parse_number(trimmed(text.substr(is_power ? 2 : 0))).value_or(std::nan(""));
  if (is_power) value = std::exp2(value);
  if (std::isnan(value) || value < 0 || value > kLargestCount || value != std::floor(value)) {
    throw InputError(excerpt(text) + " is not a count such as 1000, 1e6 or 2^20");
  }
  return static_cast<std::size_t>(value);
}

std::vector<std::size_t> parse_counts(std::string_view text) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) return {parse_count(text)};
  const std::size_t first = parse_count(text.substr(0, dots));
  const std::size_t last = parse_count(text.substr(dots + 2));
  if (first == 0 || first > last) throw InputError("the range " + excerpt(text) + " must go up, from 1 or more");
  const std::size_t factor = is_power_of_ten(first) && is_power_of_ten(last) ? 10 : 2;
  std::vector<std::size_t> counts;
  for (std::size_t count = first; count < last; count *= factor) counts.push_back(count);
  counts.push_back(last);
  return counts;
}

std::size_t parse_bytes(std::string_view text) {
  const std::string lowered = lower_case(text);
  std::string_view number = trimmed(lowered);
  if (number.ends_with('b')) number.remove_suffix(number.ends_with("ib") ? 2 : 1);
  const std::size_t unit = number.empty() ? std::string_view::npos : std::string_view("kmgt").find(number.back());
  if (unit != std::string_view::npos) number.remove_suffix(1);
  const int shift = unit == std::string_view::npos ? 0 : 10 * (static_cast<int>(unit) + 1);
  const double bytes = std::ldexp(parse_number(trimmed(number)).value_or(0), shift);
  if (std::isnan(bytes) || bytes < 1 || bytes > kLargestCount) {
    throw InputError(excerpt(text) + " is not an amount of memory such as 512MB or 4GB");
  }
  return static_cast<std::size_t>(bytes);
}

std::string format_seconds(double seconds) {
  if (seconds >= 100) return fmt::format("{:.0f} s", seconds);
  for (const char* unit : {"s", "ms", "us"}) {
    if (seconds >= 0.9995) return fmt::format("{:.3g} {}", seconds, unit);
    seconds *= 1000;
  }
  return fmt::format("{:.3g} ns", seconds);
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"B", "KB", "MB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1024;
  }
  return fmt::format("{:.3g} GB", bytes);
}

}  // namespace geobound
