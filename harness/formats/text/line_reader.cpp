#include "geobound/harness/formats/text/line_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// What a file with this start is, if it is a well-known container; otherwise null.
const char* archive_kind(std::string_view start) {
  using namespace std::string_view_literals;
  constexpr std::size_t kTarMark = 257;
  const std::string_view mark = start.substr(std::min(start.size(), kTarMark));
  if (mark.starts_with("ustar\0"sv) || mark.starts_with("ustar  \0"sv)) return "a tar archive";
  for (const auto& [magic, kind] :
       {std::pair("PK\3\4", "a zip archive or a spreadsheet"), std::pair("\xD0\xCF\x11\xE0", "a spreadsheet"),
        std::pair("7z\xBC\xAF", "a 7-Zip archive"), std::pair("Rar!\x1A", "a RAR archive"),
        std::pair("\x04\x22\x4D\x18", "packed by lz4"), std::pair("\x1F\x9D", "packed by compress")}) {
    if (start.starts_with(magic)) return kind;
  }
  return nullptr;
}

}  // namespace

LineReader::LineReader(const std::string& path, ReadOptions options)
    : name_(path == "-" ? "standard input" : path),
      options_(std::move(options)),
      source_(std::make_unique<ByteSource>(path, name_)) {
  refill();
  archive_ = archive_kind(buffer_);
  if (archive_ != nullptr) return;
  if (const char* encoding = wide_encoding_of(buffer_)) {
    decoder_ = std::make_unique<Decoder>(encoding);
    decode_from(0);
  }
  if (buffer_.starts_with(kByteOrderMark)) position_ = kByteOrderMark.size();
}

void LineReader::refuse_archive() const {
  if (archive_ != nullptr)
    throw InputError(name_, 1, std::string("the file is ") + archive_ + "; unpack it, or save it as CSV");
}

InputError LineReader::error_at(std::size_t end, const std::string& cause) const {
  const auto whole_lines = std::count(buffer_.data() + position_, buffer_.data() + end, '\n');
  return {name_, line_number_ + static_cast<std::size_t>(whole_lines) + 1, cause};
}

void LineReader::decode_from(std::size_t begin) {
  const std::string raw = buffer_.substr(begin);
  buffer_.resize(begin);
  if (!decoder_->decode(raw, buffer_)) throw error_at(buffer_.size(), "the UTF-16 or UTF-32 text is damaged");
  if (raw.empty() && decoder_->is_inside_a_character())
    throw error_at(buffer_.size(), "the file ends inside a character");
}

void LineReader::tidy_line() {
  if (line_.ends_with('\x1A')) line_.remove_suffix(1);  // Ctrl-Z, the end-of-file mark of DOS.
  unsigned char bits = 0;
  for (const char byte : line_) bits |= static_cast<unsigned char>(byte);
  if (bits < 0x80) return;
  // Files that were concatenated may have a byte-order mark at the start of a later line.
  if (line_.starts_with(kByteOrderMark)) line_.remove_prefix(kByteOrderMark.size());
  recoded_ = as_utf8(line_);
  line_ = recoded_;
}

bool LineReader::refill() {
  constexpr std::size_t kChunk = 1 << 17;
  constexpr std::size_t kLeastChunk = 1 << 9;
  buffer_.erase(0, std::exchange(position_, 0));
  const std::size_t kept = buffer_.size();
  if (kept > kMaxLineBytes) {
    throw LimitExceeded(name_ + ":" + std::to_string(line_number_ + 1) + ": the line is over the limit of 256 MB");
  }
  // The buffer is cleared as it grows, so a small file gets no more than it needs.
  const std::size_t left = source_->plain_size() - std::min(source_->plain_size(), source_->offset());
  buffer_.resize(kept + (source_->plain_size() > 0 ? std::min(kChunk, left + kLeastChunk) : kChunk));
  const std::size_t got = source_->read(std::span(buffer_).subspan(kept));
  buffer_.resize(kept + got);
  if (!source_->damage().empty()) throw error_at(buffer_.size(), source_->damage());
  if (decoder_) decode_from(kept);
  return got > 0;
}

bool LineReader::next() {
  if (std::exchange(repeat_, false)) return true;
  refuse_archive();
  std::size_t length = 0;
  while (true) {
    const auto rest = std::string_view(buffer_).substr(position_ + length);
    length += std::ranges::find_if(rest, [](char c) { return c == '\n' || c == '\r'; }) - rest.begin();
    // The byte after the line's end must be here too, to tell CR from CRLF.
    if (position_ + length + 1 < buffer_.size() || !refill()) break;
  }
  if (position_ == buffer_.size()) return false;
  const auto rest = std::string_view(buffer_).substr(position_);
  line_ = rest.substr(0, length);
  position_ += std::min(rest.size(), length + (rest.substr(length).starts_with("\r\n") ? 2 : 1));
  ++line_number_;
  tidy_line();
  return true;
}

bool LineReader::next_record() {
  while (next()) {
    const std::string_view text = trimmed(line_);
    if (!text.empty() && !starts_like_comment(text)) return true;
    if (!text.empty()) last_comment_ = text.substr(1);
  }
  return false;
}

std::string_view LineReader::peek(std::size_t count) {
  // Reading on moves the buffer, so a line that was put back needs a copy of its own.
  if (repeat_ && buffer_.size() - position_ < count) line_ = recoded_ = std::string(line_);
  while (buffer_.size() - position_ < count && refill()) {
  }
  return std::string_view(buffer_).substr(position_, count);
}

std::string_view LineReader::take(std::size_t count) {
  const std::string_view bytes = peek(count);
  position_ += bytes.size();
  return bytes;
}

std::string_view LineReader::peek_text(std::size_t count) {
  refuse_archive();
  return peek(count);
}

void LineReader::skip(std::size_t bytes, std::size_t lines) {
  line_number_ += lines;
  if (bytes <= buffer_.size() - position_) {
    position_ += bytes;
    return;
  }
  source_->seek(bytes_read() + bytes);
  buffer_.clear();
  position_ = 0;
}

std::size_t LineReader::bytes_read() const {
  return decoder_ || source_->plain_size() == 0 ? 0 : source_->offset() - (buffer_.size() - position_);
}

std::size_t LineReader::bytes_left() const {
  return decoder_ ? 0 : source_->plain_size() - std::min(source_->plain_size(), bytes_read());
}

bool LineReader::has_extension(std::string_view extension) const {
  const std::string name = lower_case(name_);
  return std::ranges::any_of(std::array{"", ".gz", ".bgz", ".bz2", ".xz", ".zst", ".zstd"},
                             [&](const char* suffix) { return name.ends_with(std::string(extension) + suffix); });
}

}  // namespace geobound
