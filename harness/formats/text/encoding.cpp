#include "geobound/harness/formats/text/encoding.hpp"

#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstdint>

#include "geobound/harness/errors.hpp"

namespace geobound {
namespace {

/// Whether over three quarters of the bytes at even (parity 0) or odd (parity 1) offsets are zero, as they are for
/// Latin letters in UTF-16. A pair of two zero bytes suggests binary data instead, and gives false.
bool has_zeros_at(std::string_view start, std::size_t parity) {
  const std::size_t pairs = start.size() / 2;
  std::size_t zeros = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    if (start[2 * i] == 0 && start[2 * i + 1] == 0) return false;
    zeros += start[2 * i + parity] == 0 ? 1 : 0;
  }
  return 4 * zeros > 3 * pairs;
}

bool is_utf8(std::string_view text) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  for (const auto* at = text.begin(); at != text.end();) {
    if (!boost::locale::utf::is_valid_codepoint(Utf8::decode(at, text.end()))) return false;
  }
  return true;
}

}  // namespace

Decoder::Decoder(const char* encoding) : converter_(iconv_open("UTF-8", encoding)) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1)
    throw InputError(std::string("this system cannot read ") + encoding);
}

Decoder::~Decoder() { iconv_close(converter_); }

bool Decoder::decode(std::string_view piece, std::string& text) {
  pending_ += piece;
  char* in = pending_.data();
  std::size_t in_left = pending_.size();
  std::size_t out_left = 3 * in_left;  // No byte becomes more than three.
  text.resize(text.size() + out_left);
  char* out = text.data() + text.size() - out_left;
  const bool is_legal = iconv(converter_, &in, &in_left, &out, &out_left) != SIZE_MAX || errno == EINVAL;
  text.resize(text.size() - out_left);
  pending_.erase(0, is_legal ? pending_.size() - in_left : pending_.size());
  return is_legal;
}

const char* wide_encoding_of(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  // The 80-byte header of a binary STL file may be UTF-16, so the test must also see the binary data after it.
  start = start.substr(0, 128);
  if (start.starts_with("\xFF\xFE") || has_zeros_at(start, 1)) return "UTF-16LE";
  return start.starts_with("\xFE\xFF") || has_zeros_at(start, 0) ? "UTF-16BE" : nullptr;
}

std::string as_utf8(std::string_view text) {
  if (is_utf8(text)) return std::string(text);
  thread_local Decoder windows("WINDOWS-1252");
  std::string result;
  for (const char& byte : text) {
    if (!windows.decode({&byte, 1}, result)) result += '?';
  }
  return result;
}

}  // namespace geobound
