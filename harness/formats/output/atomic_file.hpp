/// Writes a file so that it appears whole or not at all: a kill or a full disk leaves the old contents.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace geobound {

/// Writes to a draft named `path`.part, which commit() flushes to the disk and renames to `path`. Without a commit(),
/// the destructor deletes the draft.
///
/// Requires: the folder exists, and nothing is written after commit().
/// Throws: InputError if the draft cannot be opened, written or renamed.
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

/// Appends the text to the file. If only a part can be written, as on a full disk, the file is cut back to its old
/// length and InputError is thrown.
void append_whole(const std::filesystem::path& path, std::string_view text);

/// Creates a folder and its parents, or throws InputError.
void make_folder(const std::filesystem::path& folder);

}  // namespace geobound
