/// The bytes of a file or of standard input, unpacked if they are compressed.
#pragma once

#include <cstdio>
#include <string>

#include "geobound/harness/formats/text/decompressor.hpp"

namespace geobound {

/// Compression is known by the first bytes, so it also works in a pipe.
///
/// Throws: InputError if the file cannot be opened or read; LimitExceeded if unpacking would need too much memory.
class ByteSource {
 public:
  /// The path "-" stands for standard input. Messages call the file `name`.
  ByteSource(const std::string& path, std::string name);

  /// Fills `out`, and returns the number of bytes. They are fewer only at the end of the file, or before damaged data.
  std::size_t read(std::span<char> out);

  /// What is wrong with the compressed data, once read() has met the fault. Until then it is empty.
  [[nodiscard]] const std::string& damage() const { return damage_; }

  /// The size of a plain file on a disk. It is 0 for a pipe or a compressed file, which can only be read in order.
  [[nodiscard]] std::size_t plain_size() const { return plain_size_; }

  /// These three need a plain_size() above 0. read_at() leaves the offset alone, and is safe across threads.
  [[nodiscard]] std::size_t offset() const { return offset_; }
  void seek(std::size_t offset);
  [[nodiscard]] std::size_t read_at(std::size_t offset, std::span<char> out) const;

 private:
  std::size_t read_raw(std::span<char> out);
  bool fetch();
  bool start_next_stream();
  void unpack(std::span<char>& out);

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::size_t plain_size_ = 0;
  std::size_t offset_ = 0;
  std::string raw_;
  std::span<char> unread_;  // The end of raw_.
  std::unique_ptr<Decompressor> decompressor_;
  bool is_between_streams_ = false;
  std::string damage_;
  bool awaits_bgzf_end_ = false;
  std::string last_raw_bytes_;
};

}  // namespace geobound
