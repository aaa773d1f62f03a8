#include "geobound/harness/formats/text/file_notes.hpp"

#include <cstdio>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/errors.hpp"

namespace geobound {

void note_unlocated(const ReadOptions& options, std::size_t id, std::size_t line, const std::string& cause) {
  if (options.strict) throw RecordError(cause + "; --strict refuses a record with no location");
  if (options.notes == nullptr) throw RecordError(cause + ", so the record has no location");
  if (options.notes->unlocated.empty()) options.notes->first_unlocated_line = line;
  options.notes->unlocated.push_back(checked_object_count(id));
}

void warn(const std::string& message) { std::fprintf(stderr, "geobound: %s\n", message.c_str()); }

void warn(const std::string& file, std::size_t line, const std::string& message) {
  warn(InputError(file, line, message).what());
}

}  // namespace geobound
