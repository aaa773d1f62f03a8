#include "fuzz/readers.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "fuzz/parsers.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/errors.hpp"

namespace geobound::tests {
namespace {

/// A file in memory. Some readers go by the extension, so a temporary folder holds a link to it for each one.
class FuzzedFile {
 public:
  FuzzedFile() : folder_(std::filesystem::temp_directory_path() / "geobound-fuzz-XXXXXX") {
    if (descriptor_ < 0 || mkdtemp(folder_.data()) == nullptr) std::abort();
  }
  FuzzedFile(const FuzzedFile&) = delete;
  FuzzedFile& operator=(const FuzzedFile&) = delete;
  ~FuzzedFile() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  /// Replaces the contents, and returns the path.
  [[nodiscard]] std::string fill(std::string_view bytes, std::string_view extension) const {
    if (ftruncate(descriptor_, 0) != 0 || pwrite(descriptor_, bytes.data(), bytes.size(), 0) < 0) std::abort();
    std::string path = folder_ + "/input" + std::string(extension);
    if (!std::filesystem::is_symlink(path))
      std::filesystem::create_symlink("/proc/self/fd/" + std::to_string(descriptor_), path);
    return path;
  }

 private:
  int descriptor_ = memfd_create("fuzzed", 0);
  std::string folder_;
};

/// Ids and lines of output are right only if the notes agree with the records.
void check_notes(const FileNotes& notes, Located located) {
  if (std::ranges::adjacent_find(notes.unlocated, std::greater_equal()) != notes.unlocated.end())
    throw std::logic_error("the ids of the records with no location do not ascend");
  if (!located) return;
  const std::size_t records = *located + notes.unlocated.size();
  if (!notes.unlocated.empty() && notes.unlocated.back() >= records)
    throw std::logic_error("a record with no location has an id past the last record");
  if (notes.has_names && notes.names.size() != records) throw std::logic_error("there is not one name for each record");
}

}  // namespace

bool read_fuzzed(std::string_view bytes) {
  static const FuzzedFile kFile;
  if (bytes.empty()) return false;
  const std::span<const ParserRow> rows = parser_rows();
  const auto row = std::ranges::find(rows, bytes.front(), &ParserRow::selector);
  if (row == rows.end()) return false;
  const std::string path = kFile.fill(bytes.substr(1), row->extension);
  FileNotes notes{.file = path};
  try {
    check_notes(notes, row->read(path, {.label = std::string(row->label), .notes = &notes}));
    return true;
  } catch (const InputError& error) {
    if (!std::string_view(error.what()).starts_with(path + ":")) throw;
  } catch (const LimitExceeded&) {
    return false;
  }
  return false;
}

}  // namespace geobound::tests
