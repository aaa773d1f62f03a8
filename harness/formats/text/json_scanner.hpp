/// Reads JSON value by value, and keeps none. A file of any size, even on one line, needs only a small buffer.
#pragma once

#include <string>
#include <string_view>

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// The caller looks at the next character with peek(), and then reads or skips the value that it starts. Beyond the
/// standard, NaN and Infinity count as values, since Python writes them.
///
/// Throws: InputError if the text is not JSON; LimitExceeded if it is nested deeper than kMaxJsonDepth.
class JsonScanner {
 public:
  static constexpr int kEnd = -1;

  /// Starts at the first line that is neither blank nor a # comment.
  explicit JsonScanner(LineReader& lines);

  /// The next character that is not white space, or kEnd.
  int peek() { return at_ < end_ && *at_ > ' ' ? *at_ : peek_after_space(); }

  /// Moves past what may stand between the values of a sequence. Returns false at the end of the file.
  bool next_in_sequence();

  /// Calls visit() for each element of the array that comes next. It must read or skip the element.
  template <class Visit>
  void elements(const Visit& visit) {
    for (bool more = open('[', ']'); more; more = proceed(']')) visit();
  }

  /// Calls visit(key) for each member of an object. The key is valid until the next string is read.
  template <class Visit>
  void members(const Visit& visit) {
    for (bool more = open('{', '}'); more; more = proceed('}')) visit(key());
  }

  /// Reads a string, or a number or a word as it is written. The view is valid until more is read.
  std::string_view scalar();

  /// Requires: starts_number(peek()). Returns the nearest double, which must be finite.
  double number();
  static bool starts_number(int c) { return c == '-' || (c >= '0' && c <= '9'); }

  void skip_value();

  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  int peek_after_space();
  bool read_more();
  bool open(char opening, char closing);
  bool proceed(char closing);
  std::string_view key();
  std::string_view raw_string();
  std::string_view string();
  std::string_view word();
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void expected(const std::string& what);

  LineReader* lines_;
  std::string window_;  // A piece of the file, of which [at_, end_) is not yet read.
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  std::string text_;
  std::size_t line_;
  std::size_t depth_ = 0;
};

}  // namespace geobound
