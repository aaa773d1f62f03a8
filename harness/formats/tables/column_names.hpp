/// Finds columns by the names in a table's header.
#pragma once

#include <cstdint>
#include <optional>

#include "geobound/harness/formats/tables/table.hpp"

namespace geobound {

/// The line is a header, but it leaves open which columns are meant.
class AmbiguousColumns : public RecordError {
 public:
  using RecordError::RecordError;
};

/// The position of the column with one of the `names`. A unit in brackets may follow, so that "x (m)" matches "x".
/// Throws RecordError if two columns have the name.
std::optional<std::size_t> find_named_column(std::span<const std::string_view> header, const ColumnNames& names);

/// The position that a choice such as "3" stands for, if the table is that wide.
std::optional<std::size_t> chosen_position(const std::string& choice, std::size_t width);

/// Whether the name, such as `id` or `site_name`, is one for a column that tells the records apart.
bool names_ids(std::string_view name);

/// Whether the first three names are X, Y and Z.
bool starts_with_xyz(std::span<const std::string> names);

/// Whether the wanted columns begin with the x and y of a point.
bool is_point(const std::vector<ColumnNames>& columns);

/// Axes are named x and y, or longitude and latitude, or easting and northing.
enum class AxisKind : std::uint8_t { kLetter, kDegrees, kGrid };

/// kLetter, which says nothing, also stands for names that are no pair.
AxisKind kind_of_axes(std::string_view x_name, std::string_view y_name);

/// The columns of a point's first two coordinates.
struct CoordinateColumns {
  std::size_t x = 0;
  std::size_t y = 0;
  ColumnNames z_names{};  // What a third coordinate would be called: POINT_Z beside POINT_X.
  std::string warning{};  // Names any other pair that might be meant.
};

/// Looks for two names that differ only in the axis, such as lon_dd and lat_dd. Taking them as a pair keeps a column X
/// of row numbers from being matched with a latitude. Throws AmbiguousColumns if no pair is the natural choice.
std::optional<CoordinateColumns> find_coordinate_columns(std::span<const std::string_view> header);

}  // namespace geobound
