/// The table of the parsers that we fuzz.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "geobound/harness/formats/text/file_notes.hpp"

namespace geobound::tests {

/// How many records with a location a reader returned. It is nullopt if that number says nothing about ids, as for
/// rings, of which one record may have several.
using Located = std::optional<std::size_t>;

/// One way to call a parser. A parser has several rows if it has several entry points, options or extensions.
struct ParserRow {
  std::string_view parser;     // The name that scripts/fuzz knows it by.
  char selector;               // The first byte of the inputs that go to this row. No two rows share one.
  std::string_view extension;  // Of the file that the reader is given. May be empty.
  Located (*read)(const std::string& path, const ReadOptions& options);
  std::string_view label{};  // For ReadOptions::label.
};

std::span<const ParserRow> parser_rows();

}  // namespace geobound::tests
