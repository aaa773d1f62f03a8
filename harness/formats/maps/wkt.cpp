#include "geobound/harness/formats/maps/wkt.hpp"

#include <fast_float/fast_float.h>

#include <charconv>
#include <cmath>
#include <utility>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// In the order of their numbers in WKB, from 1.
constexpr std::array<std::string_view, 17> kWktTypes{"POINT",
                                                     "LINESTRING",
                                                     "POLYGON",
                                                     "MULTIPOINT",
                                                     "MULTILINESTRING",
                                                     "MULTIPOLYGON",
                                                     "GEOMETRYCOLLECTION",
                                                     "CIRCULARSTRING",
                                                     "COMPOUNDCURVE",
                                                     "CURVEPOLYGON",
                                                     "MULTICURVE",
                                                     "MULTISURFACE",
                                                     "CURVE",
                                                     "SURFACE",
                                                     "POLYHEDRALSURFACE",
                                                     "TIN",
                                                     "TRIANGLE"};

bool is_wkt_space(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
bool is_wkt_letter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }

/// What stands before the first bracket, as in `SRID=4326;POINT ZM`.
struct WktHead {
  int srid = 0;
  std::uint32_t type = 0;  // 0 if the text names none.
  bool has_z = false;
  bool has_m = false;
};

/// A place in the text. Words match in any letter case.
struct WktCursor {
  std::string_view rest;

  char peek() {
    while (!rest.empty() && is_wkt_space(rest.front())) rest.remove_prefix(1);
    return rest.empty() ? '\0' : rest.front();
  }

  bool accept(std::string_view capitals) {
    if (rest.size() < capitals.size()) return false;
    for (std::size_t i = 0; i < capitals.size(); ++i) {
      if ((is_wkt_letter(rest[i]) ? rest[i] & ~0x20 : rest[i]) != capitals[i]) return false;
    }
    rest.remove_prefix(capitals.size());
    return true;
  }

  bool accept_mark(char mark) {
    if (peek() != mark) return false;
    rest.remove_prefix(1);
    return true;
  }

  bool accept_empty() { return is_wkt_letter(peek()) && accept("EMPTY"); }

  WktHead head() {
    WktHead found;
    if (accept("SRID=")) {
      rest.remove_prefix(std::from_chars(rest.data(), rest.data() + rest.size(), found.srid).ptr - rest.data());
      if (!accept_mark(';') || peek() == '\0') return found;
    }
    for (std::uint32_t i = 0; i < kWktTypes.size() && found.type == 0; ++i) {
      if (accept(kWktTypes[i])) found.type = i + 1;
    }
    if (found.type == 0 && accept("LINEARRING")) found.type = static_cast<std::uint32_t>(WkbType::kLineString);
    if (found.type == 0) return found;
    peek();
    found.has_z = accept("Z");
    found.has_m = accept("M");
    return found;
  }
};

class WktParser {
 public:
  WktParser(std::string_view text, std::size_t line, FeatureBuilder& builder)
      : text_{text}, line_(line), builder_(&builder) {}

  int read_all() {
    const int srid = read_geometry({}, 0);
    if (text_.peek(); !text_.rest.empty()) expected("the end of the geometry");
    return std::max(srid, 0);
  }

 private:
  using Path = FeatureBuilder::Path;

  [[noreturn]] void expected(const std::string& what) const {
    throw RecordError("not valid WKT: expected " + what +
                      (text_.rest.empty() ? ", but the text ends; it may be cut short" : " at " + excerpt(text_.rest)));
  }

  /// Reads EMPTY, or items in brackets with commas between them.
  template <class ReadItem>
  void read_list(const ReadItem& read_item) {
    if (text_.accept_empty()) return;
    if (!text_.accept_mark('(')) expected("'(' or EMPTY");
    do {
      read_item();
    } while (text_.accept_mark(','));
    if (!text_.accept_mark(')')) expected("',' or ')'");
  }

  double read_number() {
    std::string_view& rest = text_.rest;
    const char* const begin = rest.data() + (rest.starts_with('+') && !rest.starts_with("+-") ? 1 : 0);
    double number = NAN;
    const char* const end = fast_float::from_chars(begin, rest.data() + rest.size(), number).ptr;
    if (end == begin && text_.accept("NA")) return NAN;
    const std::string_view after = rest.substr(end - rest.data());
    if (end == begin || !(after.empty() || is_wkt_space(after[0]) || after[0] == ',' || after[0] == ')'))
      expected("a number");
    rest = after;
    return number;
  }

  /// A point whose coordinates are NaN is how some programs write an empty one.
  void read_vertex(bool may_be_empty) {
    std::array<double, 4> numbers{NAN, NAN, NAN, NAN};
    std::size_t count = 0;
    while (count < numbers.size() && text_.peek() != ',' && text_.peek() != ')') numbers[count++] = read_number();
    if (count < 2) expected("a second coordinate");
    // If the count could vary, a lost comma would turn two vertices into one.
    if (width_ != 0 && count != width_)
      throw RecordError("not valid WKT: a vertex has " + std::to_string(count) + " numbers, not " +
                        std::to_string(width_));
    width_ = count;
    if (may_be_empty && std::isnan(numbers[0]) && std::isnan(numbers[1])) return;
    builder_->add({numbers[0], numbers[1]}, head_.has_m && !head_.has_z ? NAN : numbers[2]);
  }

  void read_point(bool needs_brackets) {
    if (text_.accept_empty()) return;
    const bool has_brackets = text_.accept_mark('(');
    if (needs_brackets && !has_brackets) expected("'(' or EMPTY");
    read_vertex(true);
    if (has_brackets && !text_.accept_mark(')')) expected("')'");
    builder_->end_path(Path::kOpen, line_);
  }

  void read_path(Path kind) {
    read_list([&] { read_vertex(false); });
    builder_->end_path(kind, line_);
  }

  void read_polygon() {
    Path kind = Path::kOuterRing;
    read_list([&] { read_path(std::exchange(kind, Path::kHole)); });
  }

  int read_geometry(const WktHead& parent, int depth) {
    check_collection_depth(depth);
    text_.peek();
    WktHead head = text_.head();
    if (head.type == 0) expected("a type such as POINT or POLYGON");
    width_ = head.has_z || head.has_m ? 2U + head.has_z + head.has_m : 0;
    if (width_ == 0) std::tie(head.has_z, head.has_m) = std::pair(parent.has_z, parent.has_m);
    head_ = head;
    switch (straight_type(head.type)) {
      case WkbType::kPoint:
        read_point(true);
        break;
      case WkbType::kLineString:
        read_path(Path::kOpen);
        break;
      case WkbType::kPolygon:
        read_polygon();
        break;
      case WkbType::kMultiPoint:
        read_list([&] { read_point(false); });
        break;
      case WkbType::kMultiLineString:
        read_list([&] { read_path(Path::kOpen); });
        break;
      case WkbType::kMultiPolygon:
        read_list([&] { read_polygon(); });
        break;
      case WkbType::kCollection:
        read_list([&] { read_geometry(head, depth + 1); });
        break;
    }
    return head.srid;
  }

  WktCursor text_;
  std::size_t line_;
  FeatureBuilder* builder_;
  WktHead head_;
  std::size_t width_ = 0;  // The numbers in a vertex, once that is known.
};

}  // namespace

WkbType straight_type(std::uint32_t number) {
  if (number >= 1 && number <= static_cast<std::uint32_t>(WkbType::kCollection)) return static_cast<WkbType>(number);
  if (number == 0 || number > kWktTypes.size())
    throw RecordError("the geometry has the unknown type " + std::to_string(number));
  throw RecordError("a " + std::string(kWktTypes[number - 1]) +
                    " is a curve or a surface, and only points, straight lines and polygons are read; convert it, for "
                    "example with ogr2ogr -nlt CONVERT_TO_LINEAR or -nlt MULTIPOLYGON");
}

void check_collection_depth(int depth) {
  if (depth > 100) throw RecordError("collections are nested more than 100 deep");
}

std::size_t wkt_head_length(std::string_view text) {
  if (text.empty() || !is_wkt_letter(text.front())) return 0;
  WktCursor cursor{text};
  if (cursor.head().type == 0) return 0;
  const auto position = [&] { return text.size() - cursor.rest.size(); };
  if (cursor.accept_empty()) return position();
  const std::size_t bracket = position();
  if (!cursor.accept_mark('(')) return 0;
  // A name such as "Point (north)" is not a geometry.
  if (!is_wkt_letter(cursor.peek()) || cursor.accept("EMPTY") || cursor.accept("NAN ") || cursor.accept("NA "))
    return bracket;
  return cursor.head().type != 0 ? bracket : 0;
}

int add_wkt(std::string_view text, std::size_t line, FeatureBuilder& builder) {
  return WktParser(text, line, builder).read_all();
}

}  // namespace geobound
