#include "geobound/harness/formats/tables/other_columns.hpp"

#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/maps/coordinate_system.hpp"
#include "geobound/harness/formats/maps/geometry_rows.hpp"
#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

void refuse_chosen_chromosomes(const LineReader& lines) {
  const std::string& choice = lines.options().chromosome_column;
  if (choice.empty() || choice == "none") return;
  throw InputError(lines.name() +
                   ": --chromosome-column and --query-chromosome-column serve only `stab` and `overlap`; this problem "
                   "knows no chromosomes");
}

void refuse_mixed_chromosomes(const LineReader& lines, const TableLayout& layout,
                              const std::vector<ColumnNames>& columns) {
  const bool is_on_a_line = columns.size() == 1 || (columns.size() == 2 && columns[0].front() == "lo");
  if (!is_on_a_line || lines.options().chromosome_column == "none") return;
  const std::vector<std::size_t> found = genome::chromosome_columns({layout.names.begin(), layout.names.end()});
  if (found.empty()) return;
  throw lines.error("the column " + excerpt(layout.names[found[0]]) +
                    " holds chromosomes, which this problem would mix; use `stab` or `overlap`, or ignore the column "
                    "by giving 'none' to --chromosome-column or --query-chromosome-column");
}

void warn_of_unread_geometry(const LineReader& lines, const TableLayout& layout,
                             std::span<const std::string_view> fields) {
  for (std::size_t i = 0; i < std::min(fields.size(), layout.names.size()); ++i) {
    if (!starts_with_geometry(fields[i]) && lower_case(layout.names[i]) != "wkt") continue;
    return warn(lines.name(), lines.line_number(),
                "the table has both coordinates and a geometry; reading the coordinates, not the column " +
                    excerpt(layout.names[i]) + "; --columns or --query-columns chooses");
  }
}

void note_system_of_columns(const LineReader& lines, std::string_view x_name, std::string_view y_name,
                            std::span<const double> point) {
  FileNotes* const notes = lines.options().notes;
  const AxisKind kind = kind_of_axes(x_name, y_name);
  if (notes != nullptr && kind != AxisKind::kLetter)
    notes->coordinate_system = system_of_columns(kind == AxisKind::kDegrees, {point[0], point[1]});
}

}  // namespace geobound
