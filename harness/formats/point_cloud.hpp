/// Reads points in space from a table, or the vertices of a mesh. Faces do not matter, and are not checked.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

/// The format is known by the file's name or else by its start. Only a table has columns to choose.
Buffer<Point3> read_point_cloud(const std::string& path, const std::vector<std::string>& columns);

/// These throw RecordError for the line that `lines` is at, or InputError.
Buffer<Point3> read_off(LineReader& lines);
Buffer<Point3> read_obj(LineReader& lines);
Buffer<Point3> read_ply(LineReader& lines);
Buffer<Point3> read_stl(LineReader& lines);

}  // namespace geobound
