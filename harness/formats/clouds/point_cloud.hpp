/// Reads points in space from a table, a point cloud or a mesh. A mesh's faces do not matter, and are not checked.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/records.hpp"

namespace geobound {

/// The format is recognised by the file's extension, or else by its first bytes. `columns` chooses among the columns of
/// a table, and must be empty for a mesh or a map. Throws InputError if the file is malformed.
Buffer<Point3> read_point_cloud(const std::string& path, const std::vector<std::string>& columns,
                                const ReadOptions& options = {});

/// Reads the file if it is a cloud or a mesh and the sink takes points. Otherwise it returns false and consumes
/// nothing. It also returns false once a line has been read, so a cloud's reader may hand its rows back to read_into().
bool read_if_cloud(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen);

/// The readers of the single formats. They throw InputError, or a RecordError that concerns the current line of
/// `lines`.
Buffer<Point3> read_off(LineReader& lines);
Buffer<Point3> read_obj(LineReader& lines);
Buffer<Point3> read_ply(LineReader& lines);
Buffer<Point3> read_stl(LineReader& lines);

}  // namespace geobound
