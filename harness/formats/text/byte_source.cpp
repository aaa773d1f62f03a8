#include "geobound/harness/formats/text/byte_source.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/file_notes.hpp"

namespace geobound {
namespace {

/// BGZF, which bgzip writes, is a row of small gzip streams. A file that is cut between two of them is still legal
/// gzip, so the format ends every file with this empty stream (section 4.1.2 of the SAM specification).
constexpr std::string_view kBgzfEnd("\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x06\0BC\x02\0\x1B\0\x03\0\0\0\0\0\0\0\0\0", 28);

bool starts_like_bgzf(std::string_view start) {
  constexpr std::size_t kExtraField = 12;
  return start.starts_with(kBgzfEnd.substr(0, 4)) && start.size() > kExtraField &&
         start.substr(kExtraField).starts_with("BC\x02");
}

}  // namespace

ByteSource::ByteSource(const std::string& path, std::string name)
    : name_(std::move(name)),
      file_(path == "-" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rbe"), std::fclose) {
  if (!file_) throw InputError(name_ + ": cannot open: " + std::strerror(errno));
  // Standard input may be a file of which another program has read a part.
  offset_ = static_cast<std::size_t>(std::max<off_t>(ftello(file_.get()), 0));
  fetch();
  decompressor_ = decompressor_for(raw_);
  awaits_bgzf_end_ = starts_like_bgzf(raw_);
  struct stat status{};
  if (!decompressor_ && fstat(fileno(file_.get()), &status) == 0 && S_ISREG(status.st_mode))
    plain_size_ = static_cast<std::size_t>(status.st_size);
}

std::size_t ByteSource::read_raw(std::span<char> out) {
  if (out.empty() || std::feof(file_.get()) != 0) return 0;
  const std::size_t got = std::fread(out.data(), 1, out.size(), file_.get());
  if (std::ferror(file_.get()) != 0) throw InputError(name_ + ": cannot read: " + std::strerror(errno));
  return got;
}

bool ByteSource::fetch() {
  constexpr std::size_t kRawBytes = 1 << 15;
  constexpr std::size_t kFirstBytes = 1 << 10;  // Enough to tell how the file is compressed.
  raw_.resize(decompressor_ ? kRawBytes : kFirstBytes);
  raw_.resize(read_raw(raw_));
  unread_ = raw_;
  last_raw_bytes_.append(raw_, raw_.size() - std::min(raw_.size(), kBgzfEnd.size()));
  last_raw_bytes_.erase(0, last_raw_bytes_.size() - std::min(last_raw_bytes_.size(), kBgzfEnd.size()));
  return !raw_.empty();
}

/// Skips the zeros that may pad a stream, and returns false at the end of the file.
bool ByteSource::start_next_stream() {
  do {
    while (!unread_.empty() && unread_.front() == 0) unread_ = unread_.subspan(1);
  } while (unread_.empty() && fetch());
  if (unread_.empty()) {
    if (std::exchange(awaits_bgzf_end_, false) && last_raw_bytes_ != kBgzfEnd)
      warn(name_ + ": the BGZF end marker is missing, so the file may be cut short (truncated)");
    return false;
  }
  decompressor_->restart();
  return true;
}

void ByteSource::unpack(std::span<char>& out) {
  using Status = Decompressor::Status;
  while (!out.empty() && damage_.empty()) {
    if (is_between_streams_ && !start_next_stream()) return;
    const bool has_input = !unread_.empty() || fetch();
    const std::size_t room = out.size();
    const Status status = decompressor_->unpack(unread_, out);
    is_between_streams_ = status == Status::kEnd;
    const auto data = [this] { return std::string("the ") + decompressor_->name() + " data"; };
    if (status == Status::kNeedsTooMuchMemory)
      throw LimitExceeded(name_ + ": unpacking " + data() + " needs over 256 MB; unpack the file first");
    if (status == Status::kDamaged) damage_ = data() + " is damaged";
    if (status == Status::kMore && !has_input && out.size() == room) damage_ = data() + " is cut short";
  }
}

std::size_t ByteSource::read(std::span<char> out) {
  if (decompressor_) {
    std::span<char> rest = out;
    unpack(rest);
    return out.size() - rest.size();
  }
  const std::size_t kept = std::min(unread_.size(), out.size());
  std::copy_n(unread_.begin(), kept, out.begin());
  unread_ = unread_.subspan(kept);
  const std::size_t got = kept + read_raw(out.subspan(kept));
  offset_ += got;
  return got;
}

void ByteSource::seek(std::size_t offset) {
  if (fseeko(file_.get(), static_cast<off_t>(offset), SEEK_SET) != 0)
    throw InputError(name_ + ": cannot read: " + std::strerror(errno));
  unread_ = {};
  offset_ = offset;
}

std::size_t ByteSource::read_at(std::size_t offset, std::span<char> out) const {
  std::size_t done = 0;
  while (done < out.size()) {
    const ssize_t got = pread(fileno(file_.get()), &out[done], out.size() - done, static_cast<off_t>(offset + done));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) throw InputError(name_ + ": cannot read: " + std::strerror(errno));
    if (got > 0) done += static_cast<std::size_t>(got);
  }
  return done;
}

}  // namespace geobound
