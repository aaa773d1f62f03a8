/// A map as a table with WKT or hexadecimal WKB in one column. A file with a geometry a line is such a table too.
#pragma once

#include <optional>

#include "geobound/harness/formats/maps/geojson.hpp"
#include "geobound/harness/formats/tables/table.hpp"

namespace geobound {

struct GeometryLayout {
  char separator = '\t';
  std::size_t lines_above_rows = 0;  // Those of the title and the header.
  std::vector<std::string> header;   // Empty if there is none.
  std::size_t width = 0;
  std::vector<std::size_t> geometry_columns;

  /// The column that the user means by a name, or by a position from 1.
  [[nodiscard]] std::optional<std::size_t> column(const std::string& choice) const;

  /// Whether the header has a name for each of these columns.
  [[nodiscard]] bool names_all(const std::vector<ColumnNames>& columns) const;
};

/// The text that is still to be read, with a line that was put back, up to about `count` bytes. Consumes nothing.
std::string text_ahead(LineReader& lines, std::size_t count);

/// Looks at the top of the file, and consumes nothing. Returns nullopt if there is no column of geometries.
std::optional<GeometryLayout> find_geometry_layout(LineReader& lines);

/// As read_features() in geo_paths.hpp.
void read_geometry_table(LineReader& lines, const GeometryLayout& layout, const std::vector<std::string>& chosen,
                         FunctionRef<const GeoFeature&> take);

}  // namespace geobound
