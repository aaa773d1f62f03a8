#include "geobound/harness/formats/text/json_scanner.hpp"

#include <fast_float/fast_float.h>

#include <cmath>
#include <utility>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/formats/text/json_tree.hpp"

namespace geobound {
namespace {

bool is_in_json_word(char c) {
  return (c >= '-' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '+';
}

/// The number that four hexadecimal digits spell, or 0xFFFD, the replacement character, if they do not.
std::uint32_t escaped_code(std::string_view digits) {
  if (digits.size() < 4 || digits.substr(0, 4).find_first_not_of("0123456789abcdefABCDEF") != std::string_view::npos)
    return 0xFFFD;
  return static_cast<std::uint32_t>(std::stoul(std::string(digits.substr(0, 4)), nullptr, 16));
}

void append_code_point(std::uint32_t code, std::string& text) {
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  constexpr std::array<std::uint32_t, 4> kFirstBits{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kFirstBits[more] | code >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

std::string unescaped(std::string_view raw) {
  std::string text;
  for (std::size_t i = 0; i < raw.size(); ++i) {
    if (raw[i] != '\\') {
      text += raw[i];
    } else if (raw[++i] != 'u') {
      const std::size_t control = std::string_view("bfnrt").find(raw[i]);
      text += control == std::string_view::npos ? raw[i] : "\b\f\n\r\t"[control];
    } else {
      std::uint32_t code = escaped_code(raw.substr(i + 1));
      i += 4;
      // A character above 0xFFFF is written as two escapes, with ten of its bits in each.
      if (code >> 10 == 0x36 && raw.substr(i + 1).starts_with("\\u")) {
        code = 0x10000 + ((code & 0x3FF) << 10) + (escaped_code(raw.substr(i + 3)) & 0x3FF);
        i += 6;
      }
      append_code_point(code >> 11 == 0x1B ? 0xFFFD : code, text);
    }
  }
  return text;
}

}  // namespace

JsonScanner::JsonScanner(LineReader& lines) : lines_(&lines), line_(lines.line_number() + 1) {
  if (lines.has_put_back() && lines.next()) {
    window_.assign(lines.line()).push_back('\n');
    --line_;
  }
  at_ = window_.data();
  end_ = at_ + window_.size();
  while (peek() == '#') {
    while ((at_ < end_ || read_more()) && *at_ != '\n' && *at_ != '\r') ++at_;
  }
}

void JsonScanner::fail(const std::string& cause) const {
  throw InputError(lines_->name(), line_, "not valid JSON: " + cause);
}

void JsonScanner::expected(const std::string& what) {
  if (peek() == kEnd) fail("the file ends where " + what + " should follow; it may be cut short");
  const std::string_view rest(at_, end_);
  fail("expected " + what + " at " + excerpt(rest.substr(0, rest.find_first_of("\r\n"))));
}

/// Keeps what is not yet read, and appends the next piece of the file. Returns false if there is none.
bool JsonScanner::read_more() {
  constexpr std::size_t kPiece = 1 << 16;
  window_.erase(0, at_ - window_.data());
  if (window_.size() > LineReader::kMaxLineBytes)
    throw LimitExceeded(InputError(lines_->name(), line_, "a value is over the limit of 256 MB").what());
  const std::string_view piece = lines_->peek_text(kPiece);
  window_.append(piece);
  lines_->take(piece.size());
  at_ = window_.data();
  end_ = at_ + window_.size();
  return !piece.empty();
}

int JsonScanner::peek_after_space() {
  const std::size_t first_line = line_;
  for (char last = ' '; at_ < end_ || read_more(); last = *at_++) {
    const char c = *at_;
    if (c != ' ' && c != '\n' && c != '\r' && c != '\t') return static_cast<unsigned char>(c);
    if (c == '\r' || (c == '\n' && last != '\r')) ++line_;
  }
  line_ = first_line;  // An error at the end belongs to the last line that has text.
  return kEnd;
}

bool JsonScanner::next_in_sequence() {
  // The record separator of RFC 8142, a comma, the end-of-file mark of DOS, and the bytes of a byte-order mark.
  constexpr std::string_view kBetween = "\x1E,\x1A\xEF\xBB\xBF";
  while (peek() != kEnd && kBetween.find(*at_) != std::string_view::npos) ++at_;
  return peek() != kEnd;
}

bool JsonScanner::open(char opening, char closing) {
  if (peek() != opening) expected({'\'', opening, '\''});
  if (depth_ >= kMaxJsonDepth) {
    const std::string cause = "nested deeper than the limit of " + std::to_string(kMaxJsonDepth);
    throw LimitExceeded(InputError(lines_->name(), line_, cause).what());
  }
  ++at_;
  ++depth_;
  return peek() != closing || proceed(closing);
}

bool JsonScanner::proceed(char closing) {
  const int c = peek();
  if (c != ',' && c != closing) expected(std::string("',' or '") + closing + "'");
  ++at_;
  if (c == closing) --depth_;
  return c == ',';
}

/// The text between the quotes, with its escapes.
std::string_view JsonScanner::raw_string() {
  std::ptrdiff_t length = 1;
  while (true) {
    const char* c = at_ + length;
    while (c < end_ && *c != '"' && *c != '\n' && (*c != '\\' || c + 1 < end_)) c += *c == '\\' ? 2 : 1;
    if (c < end_ && *c == '"') return {std::exchange(at_, c + 1) + 1, c};
    length = c - at_;
    if ((c < end_ && *c == '\n') || !read_more()) fail("a string is not closed");
  }
}

std::string_view JsonScanner::string() {
  const std::string_view raw = raw_string();
  if (raw.find('\\') == std::string_view::npos) return raw;
  return text_ = unescaped(raw);
}

std::string_view JsonScanner::key() {
  if (peek() != '"') expected("a name in double quotes");
  std::string_view name = string();
  // Looking for the colon may read more of the file, which would move the name.
  if (at_ == end_ || *at_ != ':') name = text_ = std::string(name);
  if (peek() != ':') expected("':'");
  ++at_;
  return name;
}

std::string_view JsonScanner::word() {
  std::ptrdiff_t length = 0;
  do {
    while (at_ + length < end_ && is_in_json_word(at_[length])) ++length;
  } while (at_ + length == end_ && read_more());
  if (length == 0) expected("a value");
  const char* const begin = std::exchange(at_, at_ + length);
  return {begin, at_};
}

std::string_view JsonScanner::scalar() {
  if (peek() == '"') return string();
  const std::string_view text = word();
  if (text != "null" && text != "true" && text != "false" && !parse_number(text))
    fail(excerpt(text) + " is not a value");
  return text;
}

double JsonScanner::number() {
  double value = 0;
  const char* const end = fast_float::from_chars(at_, end_, value).ptr;
  if (end > at_ && end < end_ && !is_in_json_word(*end) && std::isfinite(value)) {
    at_ = end;
    return value;
  }
  // The number is bad, or it goes on in the next piece of the file.
  try {
    return parse_coordinate(word());
  } catch (const RecordError& error) {
    fail(error.what());
  }
}

void JsonScanner::skip_value() {
  switch (peek()) {
    case '{':
      return members([this](std::string_view /*key*/) { skip_value(); });
    case '[':
      return elements([this] { skip_value(); });
    case '"':
      raw_string();
      return;
    default:
      scalar();
  }
}

}  // namespace geobound
