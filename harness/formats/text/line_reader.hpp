/// Reads a text file line by line: plain or compressed, with any line ending, and "-" for standard input. The lines are
/// UTF-8, also from a file in UTF-16, UTF-32 or Windows-1252.
#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/byte_source.hpp"
#include "geobound/harness/formats/text/encoding.hpp"
#include "geobound/harness/formats/text/file_notes.hpp"

namespace geobound {

/// A cursor over the lines of one file. It knows the file's name and the line number, for error messages.
///
/// Requires: next() or next_record() has returned true before line() or put_back() is called.
/// Throws: InputError if the file cannot be read, is damaged, or is an archive whose lines are asked for; LimitExceeded
/// if a line is longer than kMaxLineBytes.
class LineReader {
 public:
  static constexpr std::size_t kMaxLineBytes = std::size_t{256} << 20;

  explicit LineReader(const std::string& path, ReadOptions options = {});

  /// Moves to the next line; false at the end of the file.
  bool next();

  /// Moves to the next line that is neither blank nor a # comment.
  bool next_record();

  /// Makes the next call of next() or next_record() return the current line again.
  void put_back() { repeat_ = true; }

  /// For binary data: the next `count` bytes, or fewer at the end. take() moves past them, and peek() does not.
  std::string_view peek(std::size_t count);
  std::string_view take(std::size_t count);

  /// These serve parse_lines(). peek_text() is peek() for text, and skip() moves past so many bytes and whole lines.
  std::string_view peek_text(std::size_t count);
  void skip(std::size_t bytes, std::size_t lines);
  [[nodiscard]] bool has_put_back() const { return repeat_; }

  /// The bytes up to the end of the current line, and after it. Both are 0 for a pipe, and for a file that must be
  /// unpacked or decoded.
  [[nodiscard]] std::size_t bytes_read() const;
  [[nodiscard]] std::size_t bytes_left() const;

  /// If bytes_left() is above 0, any thread may copy the bytes from `distance` after the current line. Returns their
  /// number.
  [[nodiscard]] std::size_t read_ahead(std::size_t distance, std::span<char> out) const {
    return source_->read_at(bytes_read() + distance, out);
  }

  /// The current line, without its line end. The view is valid until more of the file is read.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t line_number() const { return line_number_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const ReadOptions& options() const { return options_; }

  /// The last comment line that next_record() skipped, without its #.
  [[nodiscard]] const std::string& last_comment() const { return last_comment_; }

  /// True if the name ends with this extension, in any case, with or without a suffix such as ".gz" after it.
  [[nodiscard]] bool has_extension(std::string_view extension) const;

  [[nodiscard]] InputError error(const std::string& cause) const {
    return {name_, std::max<std::size_t>(line_number_, 1), cause};
  }

 private:
  bool refill();
  void refuse_archive() const;
  void decode_from(std::size_t begin);
  void tidy_line();
  [[nodiscard]] InputError error_at(std::size_t end, const std::string& cause) const;

  std::string name_;
  ReadOptions options_;
  std::unique_ptr<ByteSource> source_;
  const char* archive_ = nullptr;     // What the file is, if it has no lines to give.
  std::unique_ptr<Decoder> decoder_;  // Null unless the file is UTF-16 or UTF-32.
  std::string buffer_;
  std::string recoded_;
  std::string last_comment_;
  std::size_t position_ = 0;
  std::string_view line_;
  std::size_t line_number_ = 0;
  bool repeat_ = false;
};

}  // namespace geobound
