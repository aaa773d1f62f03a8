#include "geobound/harness/model/input_files.hpp"

#include <fmt/format.h>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/maps/coordinate_system.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

void warn_of_unlocated(const FileNotes& notes, const char* kept) {
  if (notes.unlocated.empty()) return;
  const std::size_t count = notes.unlocated.size();
  warn(notes.file, notes.first_unlocated_line,
       count == 1 ? fmt::format("1 record has no location; it keeps its {} and matches nothing", kept)
                  : fmt::format("{} records have no location, the first here; each keeps its {} and matches nothing",
                                count, kept));
}

ReadOptions with_notes(ReadOptions options, FileNotes* notes, const std::string& path) {
  options.notes = notes;
  if (notes != nullptr) notes->file = path == "-" ? "standard input" : path;
  return options;
}

}  // namespace

void InputNotes::report(const std::string& label) const {
  if (!label.empty() && !input.has_names) {
    throw InputError("--label: the input has no attributes, so there is no " + excerpt(label) + " to print");
  }
  warn_of_unlocated(input, "id");
  warn_of_unlocated(queries, "line of output");
  const std::string& first = input.coordinate_system;
  const std::string& second = queries.coordinate_system;
  if (systems_differ(first, second)) {
    warn(
        fmt::format("{} and {} have different coordinate systems (CRS), {} and {}; coordinates are compared as they "
                    "stand, so reproject one file first, for example with ogr2ogr -t_srs",
                    input.file, queries.file, first, second));
  }
}

Buffer<std::int64_t> InputNotes::ids_in_file(std::size_t located) const {
  Buffer<std::int64_t> ids;
  if (input.unlocated.empty()) return ids;
  ids.reserve(located);
  auto gap = input.unlocated.begin();
  for (std::size_t id = 0; ids.size() < located; ++id) {
    if (gap != input.unlocated.end() && *gap == id) {
      ++gap;
    } else {
      ids.push_back(static_cast<std::int64_t>(id));
    }
  }
  return ids;
}

ReadOptions InputFiles::input_options() const {
  return with_notes({.strict = strict, .layer = layer, .label = label, .chromosome_column = chromosome_column},
                    notes != nullptr ? &notes->input : nullptr, input);
}

ReadOptions InputFiles::query_options() const {
  return with_notes({.strict = strict, .layer = query_layer, .chromosome_column = query_chromosome_column},
                    notes != nullptr ? &notes->queries : nullptr, queries);
}

bool InputFiles::selects_like(const InputFiles& other) const {
  const auto choices = [](const InputFiles& files) {
    return std::tie(files.columns, files.query_columns, files.layer, files.query_layer, files.chromosome_column,
                    files.query_chromosome_column);
  };
  return choices(*this) == choices(other);
}

}  // namespace geobound
