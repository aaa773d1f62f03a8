/// Writes a hull as a mesh of polygons, in text, with coordinates that read back to the same doubles.
#pragma once

#include <filesystem>

#include "geobound/algorithms/base/geometry/hull.hpp"

namespace geobound {

/// Throws InputError unless the name ends in .off, .obj or .ply.
void check_mesh_name(const std::filesystem::path& path);

/// It has only the vertices of the hull, in the order of their ids. Below dimension 2 it has no face.
void write_mesh(const std::filesystem::path& path, const Hull& hull, std::span<const Point3> points);

}  // namespace geobound
