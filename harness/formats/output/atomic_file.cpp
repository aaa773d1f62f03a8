#include "geobound/harness/formats/output/atomic_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "geobound/harness/errors.hpp"

namespace geobound {

AtomicFile::AtomicFile(std::filesystem::path path)
    : path_(std::move(path)), draft_(path_.string() + ".part"), file_(std::fopen(draft_.c_str(), "wbe")) {
  if (file_ == nullptr) fail();
}

AtomicFile::~AtomicFile() {
  std::fclose(file_);
  std::remove(draft_.c_str());  // Gone already if commit() succeeded.
}

void AtomicFile::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void AtomicFile::commit() {
  if (std::fflush(file_) != 0 || fsync(fileno(file_)) != 0 || std::rename(draft_.c_str(), path_.c_str()) != 0) fail();
}

void AtomicFile::fail() const { throw InputError(path_.string() + ": cannot write: " + std::strerror(errno)); }

void write_atomically(const std::filesystem::path& path, std::string_view text) {
  AtomicFile file(path);
  file.write(text);
  file.commit();
}

void append_whole(const std::filesystem::path& path, std::string_view text) {
  const int file = open(path.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0) throw InputError(path.string() + ": cannot write: " + std::strerror(errno));
  const off_t length = lseek(file, 0, SEEK_END);
  for (ssize_t written = 0; !text.empty() && (written = ::write(file, text.data(), text.size())) > 0;) {
    text.remove_prefix(static_cast<std::size_t>(written));
  }
  const std::string cause = std::strerror(errno);
  const bool is_torn = !text.empty() && ftruncate(file, length) != 0;
  close(file);
  if (!text.empty())
    throw InputError(path.string() + ": cannot write: " + cause + (is_torn ? "; its last line is torn" : ""));
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError(folder.string() + ": cannot create the folder: " + error.message());
}

}  // namespace geobound
