/// Labelled rings: from the polygons of a map, a table of vertices, or lines of the form `label x1 y1 x2 y2 ...`.
#pragma once

#include <filesystem>
#include <optional>

#include "geobound/algorithms/base/geometry/ring.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

struct RingFile {
  Buffer<Ring> rings;           // Ring::label is an index into `labels`. The first corner is not repeated.
  Buffer<std::int64_t> labels;  // Ascending. One repeats only for a feature whose polygons may overlap.
  Buffer<std::size_t> lines;    // For each ring, its line in the file.
  std::size_t features = 0;     // How many regions the file has. Those of a map that have no polygon count too.
};

/// Whether the regions of a table keep the numbers that it gives them, or count from 0 in the order of the file.
enum class Numbering : std::uint8_t { kAsWritten, kPositions };

/// In a map, a ring's label is the position of its feature, and points and lines are ignored. `chosen` is the user's
/// choice of columns, if any. Throws InputError if the file is malformed, or holds something other than rings.
RingFile read_rings(LineReader& lines, const std::vector<std::string>& chosen = {});

/// A label is a whole number. 7.0 and 7e+00 are accepted too, since some programs write every column as a double.
std::optional<std::int64_t> parse_label(std::string_view field);

/// Gives ring i the label labels[i]. Rings with equal labels form one region.
void set_labels(RingFile& file, std::span<const std::int64_t> labels);

/// Writes one line for each ring. Its label is labels[ring.label], or ring.label itself if `labels` is empty.
void write_rings(const std::filesystem::path& path, std::span<const Ring> rings, std::span<const std::int64_t> labels);

}  // namespace geobound
