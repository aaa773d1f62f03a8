/// Reads points in space from a table, or the vertices of a mesh. Faces do not matter, and are not checked.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

/// The format is recognised by the file's extension, or else by its first bytes. `columns` chooses among the columns of
/// a table, and must be empty for a mesh or a map. Throws InputError if the file is malformed.
Buffer<Point3> read_point_cloud(const std::string& path, const std::vector<std::string>& columns,
                                const ReadOptions& options = {});

/// The readers of the single formats. They throw InputError, or a RecordError that concerns the current line of
/// `lines`.
Buffer<Point3> read_off(LineReader& lines);
Buffer<Point3> read_obj(LineReader& lines);
Buffer<Point3> read_ply(LineReader& lines);
Buffer<Point3> read_stl(LineReader& lines);

}  // namespace geobound
