/// Writes a file so that it appears whole or not at all: a kill or a full disk leaves the old contents.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace geobound {

class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view text);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::FILE* file_;
};

void write_atomically(const std::filesystem::path& path, std::string_view text);

/// If not all of the text fits, the file is cut back to what it was.
void append_whole(const std::filesystem::path& path, std::string_view text);

/// Creates a folder and its parents, or throws InputError.
void make_folder(const std::filesystem::path& folder);

}  // namespace geobound
