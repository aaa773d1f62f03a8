/// Reads rings from a table that has a row for each vertex, such as `id,x,y` or ggplot's `long,lat,group`.
#pragma once

#include "geobound/harness/formats/shapes/rings.hpp"
#include "geobound/harness/formats/tables/ragged_rows.hpp"

namespace geobound {

/// Whether the file is such a table. `rows` is at its first record. `chosen` is the user's choice of columns, if any.
bool is_vertex_table(const RaggedRows& rows, const LineReader& lines, const std::vector<std::string>& chosen);

/// Reads from the current line to the end. Consecutive rows with one label form a region. A ring ends where it returns
/// to its first vertex, or where a column such as `piece` changes. Each polygon of a region gets a Ring::label of its
/// own, as in a map. `chosen` is empty, or names the columns of the label, x and y. Throws InputError.
RingFile read_vertex_table(LineReader& lines, const RingHeader& header, const std::vector<std::string>& chosen,
                           Numbering numbering);

}  // namespace geobound
