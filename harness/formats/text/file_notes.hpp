/// What passes between a reader and its caller, apart from the records: the user's options go in, and notes come out.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace geobound {

/// What a reader learns about a file beside its records.
struct FileNotes {
  /// The ids, ascending, of the records that have no location, such as a row of NA or a null geometry. A reader leaves
  /// them out of what it returns. They keep their ids and their lines of output, and match nothing.
  std::vector<std::size_t> unlocated{};
  std::size_t first_unlocated_line = 0;

  /// If ReadOptions::label is set, that attribute of every record, by id. Records with no location count too.
  std::vector<std::string> names{};
  bool has_names = false;  // Whether the reader heeded ReadOptions::label.

  /// Such as "EPSG:4326", if the file says what its coordinates mean.
  std::string coordinate_system{};

  std::string file{};  // As messages name it.
};

/// How the user wants one file to be read.
struct ReadOptions {
  bool strict = false;              // Refuse what would otherwise be read with a warning about single records.
  std::string layer{};              // Of a map that has several.
  std::string label{};              // The attribute to collect in FileNotes::names.
  std::string chromosome_column{};  // Of a table of intervals, by name or by position from 1.

  /// Where the reader leaves its notes. If this is null, nobody could keep the ids right, so a record with no location
  /// is an error.
  FileNotes* notes = nullptr;
};

/// A reader calls this in place of delivering a record that has no location. `id` counts all records before this one,
/// located or not. Throws RecordError if the options do not allow such records; `cause` begins that message.
void note_unlocated(const ReadOptions& options, std::size_t id, std::size_t line, const std::string& cause);

/// Prints one line on standard error.
void warn(const std::string& message);
void warn(const std::string& file, std::size_t line, const std::string& message);

}  // namespace geobound
