/// A temporary folder for the files of a child process, which cannot clean up after itself if it is killed.
#pragma once

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "geobound/harness/errors.hpp"

namespace geobound {

/// Creates a folder with a unique name. The destructor deletes it with all its contents.
///
/// Throws: InputError if the folder cannot be created, and std::filesystem::filesystem_error if TMPDIR is no folder.
class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "geobound-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr)
      throw InputError(path_ + ": cannot create the folder: " + std::strerror(errno));
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace geobound
