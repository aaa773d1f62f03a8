/// Labelled rings: from the polygons of a map, or from lines of the form `label x1 y1 x2 y2 ...`.
#pragma once

#include <filesystem>

#include "geobound/algorithms/base/geometry/ring.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

struct RingFile {
  Buffer<Ring> rings;           // Ring::label is an index into `labels`. The first corner is not repeated.
  Buffer<std::int64_t> labels;  // Distinct and ascending.
  Buffer<std::size_t> lines;    // For each ring, its line in the file.
};

/// In a map, a ring's label is the position of its feature, and points and lines are ignored. Throws InputError if the
/// file is malformed.
RingFile read_rings(LineReader& lines);

/// Writes one line for each ring. Its label is labels[ring.label], or ring.label itself if `labels` is empty.
void write_rings(const std::filesystem::path& path, std::span<const Ring> rings, std::span<const std::int64_t> labels);

}  // namespace geobound
