/// What a header says beyond where the numbers are: columns that must not be passed over in silence, and the kind of
/// coordinate system.
#pragma once

#include "geobound/harness/formats/tables/table_layout.hpp"

namespace geobound {

/// For readers that know no chromosomes. Throws InputError if the user named a column of them.
void refuse_chosen_chromosomes(const LineReader& lines);

/// Throws InputError if records on a line have a column of chromosomes, since equal positions on different chromosomes
/// would be taken for one place.
void refuse_mixed_chromosomes(const LineReader& lines, const TableLayout& layout,
                              const std::vector<ColumnNames>& columns);

/// Warns if the `fields` of a point, one for each name of the header, hold a geometry too.
void warn_of_unread_geometry(const LineReader& lines, const TableLayout& layout,
                             std::span<const std::string_view> fields);

/// Notes the coordinate system, if the names of a point's columns tell it. `point` is the first that has a location.
void note_system_of_columns(const LineReader& lines, std::string_view x_name, std::string_view y_name,
                            std::span<const double> point);

}  // namespace geobound
