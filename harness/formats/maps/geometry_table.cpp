#include "geobound/harness/formats/maps/geometry_table.hpp"

#include <utility>

#include "geobound/harness/formats/maps/coordinate_system.hpp"
#include "geobound/harness/formats/maps/geometry_rows.hpp"
#include "geobound/harness/formats/maps/map_attributes.hpp"
#include "geobound/harness/formats/maps/wkt.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

std::size_t choose_geometry_column(const LineReader& lines, const GeometryLayout& layout,
                                   const std::vector<std::string>& chosen) {
  if (chosen.empty() && layout.geometry_columns.size() == 1) return layout.geometry_columns.front();
  if (const auto column = chosen.size() == 1 ? layout.column(chosen.front()) : std::nullopt) return *column;
  std::vector<std::string> names;
  names.reserve(layout.geometry_columns.size());
  for (const std::size_t i : layout.geometry_columns)
    names.push_back(layout.header.empty() ? std::to_string(i + 1) : layout.header[i]);
  throw InputError(lines.name() + ": choose one column of geometries with --columns or --query-columns, from " +
                   name_list(names));
}

std::optional<std::size_t> choose_label_column(const LineReader& lines, const GeometryLayout& layout) {
  if (lines.options().label.empty()) return std::nullopt;
  if (const auto column = layout.column(lines.options().label)) return column;
  std::vector<std::string> names = layout.header;
  while (layout.width > 1 && names.size() < layout.width) names.push_back(std::to_string(names.size() + 1));
  throw no_such_attribute(lines, names);
}

class GeometryTableReader {
 public:
  GeometryTableReader(LineReader& lines, const GeometryLayout& layout, const std::vector<std::string>& chosen)
      : lines_(&lines),
        layout_(&layout),
        column_(choose_geometry_column(lines, layout, chosen)),
        label_column_(choose_label_column(lines, layout)),
        evidence_(lines) {}

  void read(FunctionRef<const GeoFeature&> take) {
    for (std::size_t i = 0; i < layout_->lines_above_rows; ++i) lines_->next();
    while (lines_->next()) {
      const std::size_t line = lines_->line_number();
      try {
        if (!split_if_record(line)) continue;
        add_geometry(line);
        builder_.deliver(line, name(), take);
      } catch (const RecordError& error) {
        throw InputError(lines_->name(), line, error.what());
      }
    }
    evidence_.finish();
  }

 private:
  /// A row such as "#1 shop,POINT (4 5)" is no comment.
  bool is_comment(std::string_view text) {
    if (!starts_like_comment(text)) return false;
    try {
      return text.starts_with("# ") || row_.split(text, layout_->separator) == std::string_view::npos ||
             row_.cells.size() != layout_->width ||
             !(starts_with_geometry(row_.cells[column_]) || is_missing_geometry(row_.cells[column_]));
    } catch (const RecordError&) {
      return true;
    }
  }

  /// Joins further lines while a quote or a bracket is open. Splitting anew after each line would take quadratic time,
  /// so we count, and split only when the row may be complete.
  void split_row() {
    if (row_.split(lines_->line(), layout_->separator) != std::string_view::npos) return;
    const auto open_brackets = [](std::string_view text) {
      return std::ranges::count(text, '(') - std::ranges::count(text, ')');
    };
    joined_ = lines_->line();
    std::ptrdiff_t open = open_brackets(joined_);
    for (std::size_t tries = 0; tries < 1000 && lines_->next();) {
      const std::string_view line = lines_->line();
      joined_.append("\n").append(line);
      open += open_brackets(line);
      if (line.find('"') == std::string_view::npos && (open > 0 || line.find(')') == std::string_view::npos)) continue;
      if (row_.split(joined_, layout_->separator) != std::string_view::npos) return;
      ++tries;
    }
    throw RecordError("a quote or a bracket of WKT is not closed; the text may be cut short");
  }

  bool split_if_record(std::size_t line) {
    if (is_comment(trimmed(lines_->line()))) return false;
    split_row();
    const std::vector<std::string_view>& cells = row_.cells;
    // A table of one column writes an empty cell as two quotes, to tell it from an empty line.
    if (filled_width(cells) == 0 && trimmed(lines_->line()) != "\"\"") {
      if (empty_line_ == 0 && builder_.position() > 0) empty_line_ = line;
      return false;
    }
    if (std::ranges::equal(cells, layout_->header)) return false;  // Files that were joined repeat their header.
    if (empty_line_ != 0 && !std::exchange(has_warned_, true))
      warn(lines_->name(), empty_line_,
           "an empty row between records is not a record, and has no id or line of output");
    if (cells.size() <= column_ || filled_width(cells) > layout_->width)
      throw RecordError("expected " + std::to_string(layout_->width) + " fields, found " +
                        std::to_string(cells.size()));
    return true;
  }

  void add_geometry(std::size_t line) {
    const std::string_view cell = row_.cells[column_];
    if (is_missing_geometry(cell)) return;
    const bool is_hex = cell.starts_with('0') || cell.starts_with("\\x");
    const int srid = is_hex ? add_hex_wkb(cell, line, builder_) : add_wkt(cell, line, builder_);
    if (srid != 0) evidence_.add_name(std::to_string(srid), line);
  }

  std::string_view name() {
    name_.clear();
    if (!label_column_ || *label_column_ >= row_.cells.size()) return name_;
    const std::string_view cell = row_.cells[*label_column_];
    for (std::size_t i = 0; i < cell.size(); i += cell.substr(i).starts_with("\"\"") ? 2 : 1) name_ += cell[i];
    return name_;
  }

  LineReader* lines_;
  const GeometryLayout* layout_;
  std::size_t column_;
  std::optional<std::size_t> label_column_;
  SystemEvidence evidence_;
  FeatureBuilder builder_;
  GeometryRow row_;
  std::string joined_;
  std::string name_;
  std::size_t empty_line_ = 0;  // The first one after a record.
  bool has_warned_ = false;
};

}  // namespace

void read_geometry_table(LineReader& lines, const GeometryLayout& layout, const std::vector<std::string>& chosen,
                         FunctionRef<const GeoFeature&> take) {
  GeometryTableReader(lines, layout, chosen).read(take);
}

}  // namespace geobound
