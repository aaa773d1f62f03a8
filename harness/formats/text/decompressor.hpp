/// One interface to the libraries that unpack gzip, bzip2, xz and zstd.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace geobound {

/// Unpacks one stream. A file may hold several streams in a row, and restart() prepares for the next.
class Decompressor {
 public:
  enum class Status : std::uint8_t { kMore, kEnd, kDamaged, kNeedsTooMuchMemory };

  /// A stream says how much memory unpacking needs. The highest ordinary levels of xz and zstd need half of this.
  static constexpr unsigned kMostMemoryBits = 28;

  Decompressor() = default;
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  virtual ~Decompressor() = default;

  /// Unpacks as much as it can, and drops the bytes that it read and wrote from the fronts of the spans. Each span must
  /// be shorter than 4 GB.
  virtual Status unpack(std::span<char>& in, std::span<char>& out) = 0;
  virtual void restart() = 0;
  [[nodiscard]] virtual const char* name() const = 0;
};

/// The decompressor for a file that begins with these bytes, or null if the file is not compressed.
std::unique_ptr<Decompressor> decompressor_for(std::string_view start);

}  // namespace geobound
