/// A temporary folder that goes with its object. It holds what a child process leaves behind, even if that is killed.
#pragma once

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "geobound/harness/errors.hpp"

namespace geobound {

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
