/// Labelled rings: from the polygons of a map, or from lines of the form `label x1 y1 x2 y2 ...`.
#pragma once

#include <filesystem>

#include "geobound/algorithms/base/geometry/ring.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

struct RingFile {
  Buffer<Ring> rings;           // Each has the position of its label in `labels`, and no closing corner.
  Buffer<std::int64_t> labels;  // Distinct and ascending.
  Buffer<std::size_t> lines;    // Of the rings.
};

/// In a map a label is the position of the feature, and points and lines are passed over.
RingFile read_rings(LineReader& lines);

/// With no `labels`, a ring's own label is written.
void write_rings(const std::filesystem::path& path, std::span<const Ring> rings, std::span<const std::int64_t> labels);

}  // namespace geobound
