#include "geobound/harness/formats/text/decompressor.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

namespace geobound {
namespace {

/// zlib, libbz2 and liblzma give the same names to the members of their streams, though not the same types.
template <class Stream>
auto run_on_spans(Stream& stream, std::span<char>& in, std::span<char>& out, const auto& step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(in.data());
  stream.avail_in = static_cast<unsigned>(in.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<unsigned>(out.size());
  const auto code = step();
  in = in.last(stream.avail_in);
  out = out.last(stream.avail_out);
  return code;
}

class Gzip final : public Decompressor {
 public:
  Gzip() {
    constexpr int kGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

  Status unpack(std::span<char>& in, std::span<char>& out) override {
    const int code = run_on_spans(stream_, in, out, [this] { return inflate(&stream_, Z_NO_FLUSH); });
    if (code == Z_STREAM_END) return Status::kEnd;
    return code == Z_OK || code == Z_BUF_ERROR ? Status::kMore : Status::kDamaged;
  }
  void restart() override { inflateReset(&stream_); }
  [[nodiscard]] const char* name() const override { return "gzip"; }

 private:
  z_stream stream_{};
};

class Bzip2 final : public Decompressor {
 public:
  Bzip2() { restart(); }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  Status unpack(std::span<char>& in, std::span<char>& out) override {
    const int code = run_on_spans(stream_, in, out, [this] { return BZ2_bzDecompress(&stream_); });
    if (code == BZ_STREAM_END) return Status::kEnd;
    return code == BZ_OK ? Status::kMore : Status::kDamaged;
  }
  void restart() override {
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  [[nodiscard]] const char* name() const override { return "bzip2"; }

 private:
  bz_stream stream_{};
};

class Xz final : public Decompressor {
 public:
  Xz() { restart(); }
  ~Xz() override { lzma_end(&stream_); }

  Status unpack(std::span<char>& in, std::span<char>& out) override {
    const lzma_ret code = run_on_spans(stream_, in, out, [this] { return lzma_code(&stream_, LZMA_RUN); });
    if (code == LZMA_STREAM_END) return Status::kEnd;
    if (code == LZMA_MEMLIMIT_ERROR) return Status::kNeedsTooMuchMemory;
    return code == LZMA_OK || code == LZMA_BUF_ERROR ? Status::kMore : Status::kDamaged;
  }
  void restart() override {
    if (lzma_stream_decoder(&stream_, std::uint64_t{1} << kMostMemoryBits, 0) != LZMA_OK) throw std::bad_alloc();
  }
  [[nodiscard]] const char* name() const override { return "xz"; }

 private:
  lzma_stream stream_{};
};

class Zstd final : public Decompressor {
 public:
  Zstd() : stream_(ZSTD_createDCtx()) {
    if (stream_ == nullptr) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax, kMostMemoryBits);
  }
  ~Zstd() override { ZSTD_freeDCtx(stream_); }

  Status unpack(std::span<char>& in, std::span<char>& out) override {
    ZSTD_inBuffer source{in.data(), in.size(), 0};
    ZSTD_outBuffer target{out.data(), out.size(), 0};
    const std::size_t code = ZSTD_decompressStream(stream_, &target, &source);
    in = in.subspan(source.pos);
    out = out.subspan(target.pos);
    if (ZSTD_getErrorCode(code) == ZSTD_error_frameParameter_windowTooLarge) return Status::kNeedsTooMuchMemory;
    if (ZSTD_isError(code) != 0) return Status::kDamaged;
    return code == 0 ? Status::kEnd : Status::kMore;
  }
  void restart() override {}  // libzstd moves on to the next frame by itself.
  [[nodiscard]] const char* name() const override { return "zstd"; }

 private:
  ZSTD_DCtx* stream_;
};

/// "BZh" could begin a text, so we also ask for the mark of the first block, or of the end of an empty stream.
bool starts_like_bzip2(std::string_view start) {
  return start.starts_with("BZh") && start.size() > 4 &&
         (start.substr(4).starts_with("1AY&SY") || start.substr(4).starts_with("\x17rE8P\x90"));
}

/// The second form is a frame to be skipped, with which pzstd begins a file.
bool starts_like_zstd(std::string_view start) {
  return start.starts_with("\x28\xB5\x2F\xFD") || start.starts_with("P*M\x18");
}

}  // namespace

std::unique_ptr<Decompressor> decompressor_for(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return std::make_unique<Gzip>();
  if (starts_like_bzip2(start)) return std::make_unique<Bzip2>();
  if (start.starts_with("\3757zXZ")) return std::make_unique<Xz>();
  if (starts_like_zstd(start)) return std::make_unique<Zstd>();
  return nullptr;
}

}  // namespace geobound
