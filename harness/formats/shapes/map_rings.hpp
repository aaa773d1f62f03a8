/// Reads the polygons of a map as rings.
#pragma once

#include "geobound/harness/formats/shapes/rings.hpp"

namespace geobound {

/// Each polygon, with its holes, gets a Ring::label of its own, so that overlapping polygons do not cancel. In
/// RingFile::labels it has the position of its feature. A feature with no geometry is noted as having no location, and
/// one with only points and lines is passed over with a warning. `chosen` is as for read_features().
RingFile read_map_rings(LineReader& lines, const std::vector<std::string>& chosen);

/// Gives the polygons of a feature one Ring::label where their bounding boxes show that none can cancel another. A
/// structure then reports that feature once, and its counts need no correction.
void join_separate_polygons(RingFile& file);

}  // namespace geobound
