/// Turns the encodings that people save text in into UTF-8.
#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

namespace geobound {

/// Converts a stream of bytes to UTF-8, piece by piece, with iconv. One thread at a time may use a Decoder.
class Decoder {
 public:
  /// `encoding` is a name that iconv knows, such as "UTF-16LE". Throws InputError if the system lacks that encoding.
  explicit Decoder(const char* encoding);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Appends the converted piece to `text`. If the piece ends inside a character, the leftover bytes are kept for the
  /// next call. Returns false if the piece holds an illegal character.
  bool decode(std::string_view piece, std::string& text);
  [[nodiscard]] bool is_inside_a_character() const { return !pending_.empty(); }

 private:
  iconv_t converter_;
  std::string pending_;
};

/// The iconv name of the encoding if a file that begins with `start` is UTF-16 or UTF-32, and otherwise null. The
/// evidence is a byte-order mark or, for UTF-16, zero bytes between the first letters.
const char* wide_encoding_of(std::string_view start);

/// Returns valid UTF-8 unchanged. Any other text is assumed to be Windows-1252, and is converted.
std::string as_utf8(std::string_view text);

}  // namespace geobound
