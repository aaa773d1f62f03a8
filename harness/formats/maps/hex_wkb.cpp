/// Well-known binary in hexadecimal digits, which is how PostGIS prints a geometry.
#include <bit>
#include <charconv>
#include <cmath>

#include "geobound/harness/formats/maps/wkt.hpp"

namespace geobound {
namespace {

/// PostgreSQL puts \x before binary data, and SQL Server 0x.
std::size_t hex_prefix_length(std::string_view text) {
  return text.starts_with("\\x") || text.starts_with("0x") ? 2 : 0;
}

class HexWkbParser {
 public:
  HexWkbParser(std::string_view text, std::size_t line, FeatureBuilder& builder)
      : rest_(text.substr(hex_prefix_length(text))), line_(line), builder_(&builder) {}

  int read_all() {
    const int srid = read_geometry(0);
    if (!rest_.empty()) throw RecordError("not valid WKB: digits follow the end of the geometry");
    return std::max(srid, 0);
  }

 private:
  using Path = FeatureBuilder::Path;

  std::uint64_t read_bytes(std::size_t count) {
    if (rest_.size() < 2 * count) throw RecordError("not valid WKB: the geometry is cut short");
    std::uint64_t value = 0;
    const std::string_view digits = rest_.substr(0, 2 * count);
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value, 16).ptr != digits.data() + digits.size())
      throw RecordError("not valid WKB: expected hexadecimal digits");
    rest_.remove_prefix(2 * count);
    return is_little_endian_ ? __builtin_bswap64(value) >> (64 - 8 * count) : value;
  }

  std::uint32_t read_count() { return static_cast<std::uint32_t>(read_bytes(4)); }
  double read_number() { return std::bit_cast<double>(read_bytes(8)); }

  void read_path(Path kind, bool is_point) {
    for (std::uint32_t left = is_point ? 1 : read_count(); left > 0; --left) {
      const Point2 vertex{read_number(), read_number()};
      const double height = has_z_ ? read_number() : NAN;
      if (has_m_) read_number();
      const bool is_empty_point = is_point && std::isnan(vertex[0]) && std::isnan(vertex[1]);
      if (!is_empty_point) builder_->add(vertex, height);
    }
    builder_->end_path(kind, line_);
  }

  int read_geometry(int depth) {
    check_collection_depth(depth);
    const std::uint64_t order = read_bytes(1);
    if (order > 1) throw RecordError("not valid WKB: a geometry starts with 00 or 01");
    is_little_endian_ = order == 1;
    // PostGIS marks heights, measures and an SRID in the top three bits. ISO adds 1000 for heights, 2000 for measures.
    const std::uint32_t word = read_count();
    const std::uint32_t number = word & 0x1FFFFFFF;
    has_z_ = (word >> 31) != 0 || (number / 1000 & 1) != 0;
    has_m_ = (word >> 30 & 1) != 0 || (number / 1000 & 2) != 0;
    const int srid = (word >> 29 & 1) != 0 ? static_cast<int>(read_count()) : 0;
    const WkbType type = straight_type(number < 4000 ? number % 1000 : number);
    if (type == WkbType::kPoint || type == WkbType::kLineString) {
      read_path(Path::kOpen, type == WkbType::kPoint);
      return srid;
    }
    for (std::uint32_t i = 0, parts = read_count(); i < parts; ++i) {
      if (type == WkbType::kPolygon) {
        read_path(i == 0 ? Path::kOuterRing : Path::kHole, false);
      } else {
        read_geometry(depth + 1);
      }
    }
    return srid;
  }

  std::string_view rest_;
  std::size_t line_;
  FeatureBuilder* builder_;
  bool is_little_endian_ = false;
  bool has_z_ = false;
  bool has_m_ = false;
};

}  // namespace

std::size_t hex_wkb_length(std::string_view text) {
  constexpr std::size_t kDigitsOfAPoint = 42;  // Anything shorter might be a code with zeros in front.
  const std::size_t prefix = hex_prefix_length(text);
  const std::string_view digits = text.substr(prefix);
  if (digits.size() < kDigitsOfAPoint || digits[0] != '0') return 0;
  // After the byte order comes the type, whose second highest byte is zero.
  const bool is_little_endian = digits[1] == '1' && digits.substr(6, 2) == "00" && digits.substr(2, 2) != "00";
  const bool is_big_endian = digits[1] == '0' && digits.substr(4, 2) == "00" && digits.substr(8, 2) != "00";
  if (!is_little_endian && !is_big_endian) return 0;
  const std::size_t length =
      std::ranges::find_if_not(digits, [](unsigned char c) { return std::isxdigit(c); }) - digits.begin();
  return length >= kDigitsOfAPoint ? prefix + length : 0;
}

int add_hex_wkb(std::string_view text, std::size_t line, FeatureBuilder& builder) {
  return HexWkbParser(text, line, builder).read_all();
}

}  // namespace geobound
