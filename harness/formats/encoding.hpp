/// Turns the encodings that people save text in into UTF-8.
#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

namespace geobound {

/// Converts a stream, piece by piece.
class Decoder {
 public:
  /// By its name in iconv. Throws InputError if the system lacks it.
  explicit Decoder(const char* encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Appends the text, and keeps a character that is cut in two for the next call. False at an illegal one.
  bool decode(std::string_view piece, std::string& text);
  [[nodiscard]] bool is_inside_a_character() const { return !pending_.empty(); }

 private:
  iconv_t converter_;
  std::string pending_;
};

/// The name of UTF-16 or UTF-32, known by a byte-order mark or by the zeros between the first letters; or null.
const char* wide_encoding_of(std::string_view start);

/// Text that is not UTF-8 is taken for Windows-1252.
std::string as_utf8(std::string_view text);

}  // namespace geobound
