#include "harness/formats/line_reader.hpp"

#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "algorithms/core/limits.hpp"
#include "harness/formats/fields.hpp"

namespace geobound {

LineReader::LineReader(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rbe"), gzclose) {
  if (!file_) throw InputError(name_ + ": cannot open: " + std::strerror(errno));
  refill();
  skip_byte_order_mark();
}

void LineReader::skip_byte_order_mark() {
  if (buffer_.starts_with("\xFF\xFE") || buffer_.starts_with("\xFE\xFF")) {
    throw InputError(name_, 1, "the file is UTF-16; save it as UTF-8");
  }
  if (buffer_.starts_with("\xEF\xBB\xBF")) position_ = 3;
}

bool LineReader::refill() {
  constexpr unsigned kChunk = 1U << 18;
  buffer_.erase(0, std::exchange(position_, 0));
  const std::size_t kept = buffer_.size();
  if (kept > kMaxLineBytes) {
    throw LimitExceeded(name_ + ":" + std::to_string(line_number_ + 1) + ": the line is over the limit of 256 MB");
  }
  buffer_.resize(kept + kChunk);
  const int got = gzread(file_.get(), buffer_.data() + kept, kChunk);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO) throw InputError(name_ + ": cannot read: " + std::strerror(errno));
  if (got < 0 || status != Z_OK) {
    const auto whole_lines = std::count(buffer_.data(), buffer_.data() + kept + std::max(got, 0), '\n');
    throw InputError(name_, line_number_ + static_cast<std::size_t>(whole_lines) + 1,
                     status == Z_BUF_ERROR ? "the gzip data is cut short" : "the gzip data is damaged");
  }
  buffer_.resize(kept + static_cast<std::size_t>(got));
  return got > 0;
}

bool LineReader::next() {
  if (std::exchange(repeat_, false)) return true;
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
  return true;
}

bool LineReader::next_record() {
  while (next()) {
    const std::string_view text = trimmed(line_);
    if (!text.empty() && text.front() != '#') return true;
  }
  return false;
}

std::string_view LineReader::peek(std::size_t count) {
  while (buffer_.size() - position_ < count && refill()) {
  }
  return std::string_view(buffer_).substr(position_, count);
}

std::string_view LineReader::take(std::size_t count) {
  const std::string_view bytes = peek(count);
  position_ += bytes.size();
  return bytes;
}

bool LineReader::has_extension(std::string_view extension) const {
  const std::string name = lower_case(name_);
  return name.ends_with(extension) || name.ends_with(std::string(extension) + ".gz");
}

}  // namespace geobound
