/// The files that a problem is read from, with the user's choices for reading them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/text/file_notes.hpp"

namespace geobound {

/// The readers' notes on the two files of a run.
struct InputNotes {
  FileNotes input;
  FileNotes queries;

  /// Tells the user about records with no location, and about files in different coordinate systems. Throws InputError
  /// if `label` is not empty but the input has no attributes.
  void report(const std::string& label) const;

  /// For each of the `located` objects that were read, its id in the file. Empty if every record has a location.
  [[nodiscard]] Buffer<std::int64_t> ids_in_file(std::size_t located) const;
};

/// The user's files, and how to read them.
struct InputFiles {
  std::string input;                       // The path of the objects.
  std::string queries;                     // The path of the queries; may be empty.
  std::vector<std::string> columns;        // The columns of `input` to read; empty if none were chosen.
  std::vector<std::string> query_columns;  // Likewise for `queries`.
  bool strict = false;  // Refuses records with no location, and input that is outside what the bounds assume.

  // ReadOptions explains these.
  std::string layer{};
  std::string query_layer{};
  std::string chromosome_column{};
  std::string query_chromosome_column{};
  std::string label{};

  /// Problem::read() sets this while a problem's own read() runs.
  InputNotes* notes = nullptr;

  /// A problem's read() opens its files with these, as in `LineReader lines(files.input, files.input_options())`.
  [[nodiscard]] ReadOptions input_options() const;
  [[nodiscard]] ReadOptions query_options() const;

  /// Whether both would give the same records from the same bytes.
  [[nodiscard]] bool selects_like(const InputFiles& other) const;
};

}  // namespace geobound
