#include "geobound/harness/formats/genome/binary_records.hpp"

#include "geobound/harness/formats/shared_library.hpp"

#ifndef GEOBOUND_WITHOUT_HTSLIB
#include <htslib/hfile.h>
#include <htslib/hts_log.h>
#include <htslib/sam.h>
#include <htslib/vcf.h>
#include <sys/socket.h>
#include <unistd.h>

#include <future>
#include <system_error>
#endif

namespace geobound::genome {
namespace {

SharedLibrary::Need need_of_htslib(const LineReader& lines, Format format) {
  return {lines.name(), format == Format::kSam ? "BAM" : "BCF", "htslib", "libhts-dev"};
}

#ifndef GEOBOUND_WITHOUT_HTSLIB

template <class T, class Result>
std::unique_ptr<T, Result (*)(T*)> owned(T* object, Result (*release)(T*)) {
  return {object, release};
}

/// Passes the unpacked bytes of a file to htslib through a pair of sockets. So htslib never sees a name, which it might
/// take for a URL, and standard input works although its first bytes have been read already.
class Feeder {
 public:
  explicit Feeder(LineReader& lines) {
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends_) != 0)
      throw std::system_error(errno, std::generic_category(), "socketpair");
    // The future waits for its thread when it is destroyed.
    sending_ = std::async(std::launch::async, [&lines, end = ends_[1]] {
      const auto closer = owned(&end, +[](const int* descriptor) { return close(*descriptor); });
      send_all(lines, end);
    });
  }
  Feeder(const Feeder&) = delete;
  Feeder& operator=(const Feeder&) = delete;
  ~Feeder() { close(ends_[0]); }

  /// The caller must close it before this object ends.
  [[nodiscard]] int new_descriptor() const { return dup(ends_[0]); }

  /// Stops sending, and throws if the file could not be read or unpacked.
  void finish() {
    shutdown(ends_[0], SHUT_RDWR);
    sending_.get();
  }

 private:
  static void send_all(LineReader& lines, int end) {
    constexpr std::size_t kChunk = 1 << 16;
    for (std::string_view bytes; !bytes.empty() || !(bytes = lines.take(kChunk)).empty();) {
      const ssize_t sent = send(end, bytes.data(), bytes.size(), MSG_NOSIGNAL);
      if (sent < 0 && errno == EPIPE) return;  // The other side has stopped at an error.
      if (sent < 0 && errno != EINTR) throw std::system_error(errno, std::generic_category(), "send");
      if (sent > 0) bytes.remove_prefix(static_cast<std::size_t>(sent));
    }
  }

  int ends_[2] = {-1, -1};
  std::future<void> sending_;
};

/// A line of text that htslib writes.
struct HtsText : kstring_t {
  HtsText() : kstring_t{0, 0, nullptr} {}
  HtsText(const HtsText&) = delete;
  HtsText& operator=(const HtsText&) = delete;
  ~HtsText() { ks_free(this); }
};

// These three return whether they came to the proper end of the file.

bool decode_bam(const SharedLibrary& hts, htsFile* file, FunctionRef<std::string_view> take) {
  const auto header = owned(GEOBOUND_LOAD(hts, sam_hdr_read)(file), GEOBOUND_LOAD(hts, sam_hdr_destroy));
  const auto record = owned(GEOBOUND_LOAD(hts, bam_init1)(), GEOBOUND_LOAD(hts, bam_destroy1));
  const auto read = GEOBOUND_LOAD(hts, sam_read1);
  const auto format = GEOBOUND_LOAD(hts, sam_format1);
  for (HtsText text; header && record;) {
    if (const int status = read(file, header.get(), record.get()); status < 0) return status == -1;
    if (format(header.get(), record.get(), &text) < 0) break;
    take({text.s, text.l});
  }
  return false;
}

bool decode_bcf(const SharedLibrary& hts, htsFile* file, FunctionRef<std::string_view> take) {
  const auto header = owned(GEOBOUND_LOAD(hts, bcf_hdr_read)(file), GEOBOUND_LOAD(hts, bcf_hdr_destroy));
  const auto record = owned(GEOBOUND_LOAD(hts, bcf_init)(), GEOBOUND_LOAD(hts, bcf_destroy));
  const auto read = GEOBOUND_LOAD(hts, bcf_read);
  const auto format = GEOBOUND_LOAD(hts, vcf_format);
  // The genotypes may be most of the file, and say nothing about the range.
  if (!header || !record || GEOBOUND_LOAD(hts, bcf_hdr_set_samples)(header.get(), nullptr, 0) != 0) return false;
  for (HtsText text;; text.l = 0) {
    if (const int status = read(file, header.get(), record.get()); status < 0) return status == -1;
    if (format(header.get(), record.get(), &text) < 0) return false;
    take({text.s, text.l - 1});  // Without the line end.
  }
}

bool decode(const SharedLibrary& hts, const Feeder& feeder, Format format, FunctionRef<std::string_view> take) {
  GEOBOUND_LOAD(hts, hts_set_log_level)(HTS_LOG_OFF);
  auto stream = owned(GEOBOUND_LOAD(hts, hdopen)(feeder.new_descriptor(), "r"), GEOBOUND_LOAD(hts, hclose_abruptly));
  // Some formats that htslib knows refer to other sources, so it must agree on the format before it opens the file.
  htsFormat found{};
  if (!stream || GEOBOUND_LOAD(hts, hts_detect_format)(stream.get(), &found) != 0) return false;
  if (found.format != (format == Format::kSam ? bam : bcf)) return false;
  const auto file = owned(GEOBOUND_LOAD(hts, hts_hopen)(stream.get(), "-", "r"), GEOBOUND_LOAD(hts, hts_close));
  if (!file) return false;
  std::ignore = stream.release();  // It now belongs to the file.
  return format == Format::kSam ? decode_bam(hts, file.get(), take) : decode_bcf(hts, file.get(), take);
}

#endif

}  // namespace

#ifndef GEOBOUND_WITHOUT_HTSLIB

void read_binary_records(LineReader& lines, Format format, FunctionRef<std::string_view, std::size_t> take) {
  const SharedLibrary::Need need = need_of_htslib(lines, format);
  const SharedLibrary hts("libhts.so.3", need);  // The name since htslib 1.10.
  Feeder feeder(lines);
  std::size_t count = 0;
  try {
    const bool is_whole = decode(hts, feeder, format, [&](std::string_view text) { take(text, ++count); });
    feeder.finish();
    if (!is_whole) throw InputError(need.file, count + 1, "the " + need.format + " data is damaged or cut short");
  } catch (const RecordError& error) {
    throw InputError(need.file, count, error.what());
  }
}

#else

void read_binary_records(LineReader& lines, Format format, FunctionRef<std::string_view, std::size_t> /*take*/) {
  throw SharedLibrary::not_built(need_of_htslib(lines, format));
}

#endif

}  // namespace geobound::genome
