/// Writes a hull as a mesh of polygons, in text, with coordinates that read back to the same doubles.
#pragma once

#include <filesystem>

#include "geobound/algorithms/base/geometry/hull.hpp"

namespace geobound {

/// Throws InputError unless the name ends in .off, .obj or .ply.
void check_mesh_name(const std::filesystem::path& path);

/// Writes the hull in the format that the extension names. The mesh lists only the hull's vertices, in the order of
/// their ids. A hull of dimension below 2 has no faces. Throws InputError if the file cannot be written.
void write_mesh(const std::filesystem::path& path, const Hull& hull, std::span<const Point3> points);

}  // namespace geobound
