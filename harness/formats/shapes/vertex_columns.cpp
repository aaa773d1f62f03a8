#include "geobound/harness/formats/shapes/vertex_columns.hpp"

#include <fmt/format.h>

#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/shapes/rings.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

std::size_t column_chosen_as(const std::string& choice, const RingHeader& header, std::size_t width) {
  const std::optional<std::int64_t> number = parse_label(choice);
  if (number && *number >= 1 && std::cmp_less_equal(*number, width)) return static_cast<std::size_t>(*number) - 1;
  if (const auto position = header.find({choice})) return *position;
  throw RecordError(
      fmt::format("there is no column {}; the table has {}", excerpt(choice),
                  header.names().empty() ? "no header" : fmt::to_string(fmt::join(header.names(), ", "))));
}

/// The positions of those of the names that occur, in the order of the names.
std::vector<std::size_t> columns_named(const RingHeader& header, const std::vector<std::string>& names,
                                       std::optional<std::size_t> apart_from) {
  std::vector<std::size_t> positions;
  for (const std::string& name : names) {
    if (const auto position = header.find({name}); position && position != apart_from) positions.push_back(*position);
  }
  return positions;
}

void find_label_column(const RingHeader& header, VertexColumns& columns) {
  // In R's sf, the last of L1, L2 and L3 numbers the features.
  const std::vector<std::string> names{"orig_fid",
                                       "group",
                                       "feature_id",
                                       "shape_id",
                                       "multipolygon_id",
                                       "polygon_id",
                                       "poly_id",
                                       "polygon",
                                       "label",
                                       "id",
                                       "fid",
                                       "geom",
                                       header.find({"L3"}) ? "L3" : "L2",
                                       "region",
                                       "name"};
  // ggplot's fortify() gives each piece of a region, even a hole, a group of its own. The region is its id.
  const bool is_fortified = header.find({"piece"}) && header.find({"id"});
  columns.label = is_fortified ? header.find({"id"}) : header.find(names);
  if (!columns.label) columns.label = header.find({"ring_id", "ring", "L1"});
  columns.rival_labels = columns_named(header, names, columns.label);
  // These number the parts of a feature. But a group that has several may be just a category.
  if (columns.label == header.find({"group"})) return;
  for (const std::size_t part : columns_named(header, {"group", "polygon_id", "poly_id", "polygon"}, {}))
    std::erase(columns.rival_labels, part);
}

}  // namespace

VertexColumns find_vertex_columns(const RingHeader& header, std::size_t width, const std::vector<std::string>& chosen,
                                  const std::string& attribute) {
  VertexColumns columns;
  if (chosen.empty()) {
    find_label_column(header, columns);
    columns.coordinates = header.vertex_axes().value_or(columns.coordinates);
    const bool has_row_names = header.find({""}) == 0U;
    if (!columns.label && width > (has_row_names ? 3 : 2))
      throw RecordError(
          fmt::format("no column, such as id or group, says which ring a vertex is in; {}", kVertexAdvice));
  } else {
    if (chosen.size() != 3) throw RecordError("a table of the vertices of rings takes three columns: LABEL,X,Y");
    columns.label = column_chosen_as(chosen[0], header, width);
    columns.coordinates = {column_chosen_as(chosen[1], header, width), column_chosen_as(chosen[2], header, width)};
  }
  columns.parts = columns_named(
      header,
      {"group", "piece", "part", "part_id", "polygon_id", "poly_id", "polygon", "geom", "L2", "L3", "vertex_part"},
      columns.label);
  columns.rings =
      columns_named(header, {"subgroup", "subid", "hole", "ring", "ring_id", "linestring_id", "L1", "vertex_part_ring"},
                    columns.label);
  columns.hole = header.find({"hole"});
  columns.order = header.find({"order", "vertex_index", "vertex", "sequence", "seq"});
  if (!attribute.empty()) columns.name = column_chosen_as(attribute, header, width);
  return columns;
}

}  // namespace geobound
