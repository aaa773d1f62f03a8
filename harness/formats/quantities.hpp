/// Counts, byte sizes and durations as people write them. The parsers throw InputError.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace geobound {

/// "1000", "1e6" or "2^20".
std::size_t parse_count(std::string_view text);

/// A count, or a range "A..B". A range between powers of ten goes up by factors of ten: "1e3..1e5" is 1000, 10000,
/// 100000. Any other range doubles, and ends with B: "3..20" is 3, 6, 12, 20.
std::vector<std::size_t> parse_counts(std::string_view text);

/// "512MB", "1.5G", "2GiB" or bare bytes. The units are powers of 1024.
std::size_t parse_bytes(std::string_view text);

std::string format_seconds(double seconds);
std::string format_bytes(double bytes);

}  // namespace geobound
