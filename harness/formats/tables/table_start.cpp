/// read_layout(): passes over the title of a table, and explains why a file is no table.
#include <fmt/format.h>

#include <algorithm>

#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/tables/other_columns.hpp"
#include "geobound/harness/formats/tables/table_layout.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// One search for the header, or else for the first complete row.
class TableStart {
 public:
  TableStart(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen)
      : lines_(&lines), columns_(&columns), chosen_(&chosen) {}

  /// Starts at the current line.
  TableLayout find() {
    std::optional<TableLayout> layout = commented_header();
    if (layout) {
      lines_->put_back();
      return finished(*layout, lines_->last_comment());
    }
    for (std::size_t titles = 0; !(layout = try_layout(lines_->line()));) {
      refuse_binary_data();
      skipped_.emplace_back(lines_->line_number(), lines_->line());
      // Any number of rows without a location may come first.
      if (!has_gap(lines_->line()) && titles++ == kMostTitleLines) break;
      if (!lines_->next_record()) break;
    }
    if (!layout) refuse(skipped_.front());
    if (!layout->header.empty()) {
      TableLayout result = finished(*layout, layout->header);
      if (result.header.starts_with("//")) {
        skip_point_count(result);
        allow_blanks_in_names(result);
      }
      return result;
    }
    // Skipped lines are a title only if a header follows. Otherwise they are records with no location, or mistyped.
    for (const NumberedLine& line : skipped_) {
      if (!is_row(line.second, *layout)) refuse(line);
    }
    layout->early_rows = std::move(skipped_);
    lines_->put_back();
    return finished(*layout, "");
  }

 private:
  using NumberedLine = std::pair<std::size_t, std::string>;

  bool try_split(std::string_view line, char separator) {
    try {
      return split_fields(line, separator, fields_);
    } catch (const RecordError&) {
      return false;
    }
  }

  bool has_gap(std::string_view line) {
    if (line.starts_with('\t') || line.ends_with('\t')) return true;
    return try_split(line, guess_separator(line)) && std::ranges::any_of(fields_, is_missing_number);
  }

  /// Whether the line is empty, or has a number or a missing value in each wanted column.
  bool is_row(std::string_view line, const TableLayout& layout) {
    if (!try_split(line, layout.separator)) return false;
    layout.split_at_tabs_if_short(line, fields_);
    return filled_width(fields_) == 0 || std::ranges::all_of(layout.positions, [&](std::size_t i) {
             return i < fields_.size() && (is_number(fields_[i]) || is_missing_number(fields_[i]));
           });
  }

  /// Returns nullopt if the line is neither a header nor a row with numbers in the wanted columns.
  std::optional<TableLayout> try_layout(std::string_view line) {
    try {
      TableLayout layout = layout_of_line(line, *columns_, *chosen_);
      const auto holds_number = [&](std::size_t i) { return i < fields_.size() && is_number(fields_[i]); };
      if (!layout.header.empty()) return layout;
      if (try_split(line, layout.separator) && std::ranges::all_of(layout.positions, holds_number)) return layout;
    } catch (const AmbiguousColumns& error) {
      ambiguity_ = lines_->error(error.what());
    } catch (const RecordError&) {
      return std::nullopt;
    }
    return std::nullopt;
  }

  /// NumPy and gnuplot write the header as a comment, such as `# x y`. The last comment is taken as the header if it
  /// has a name for each field of the first record.
  std::optional<TableLayout> commented_header() {
    if (!chosen_->empty() && is_number(chosen_->front())) return std::nullopt;
    std::optional<TableLayout> layout = try_layout(lines_->last_comment());
    ambiguity_.reset();
    if (!layout || layout->header.empty()) return std::nullopt;
    const std::string_view line = lines_->line();
    layout->separator = guess_separator(line);
    if (layout->separator == '\t' && try_split(line, kBlanks) && std::ranges::all_of(fields_, is_number))
      layout->separator = kBlanks;
    return is_row(line, *layout) && fields_.size() == layout->width && filled_width(fields_) > 0 ? layout
                                                                                                 : std::nullopt;
  }

  /// CloudCompare may write the number of points below its header.
  void skip_point_count(const TableLayout& layout) {
    if (layout.width == 1 || !lines_->next_record()) return;
    if (trimmed(lines_->line()).find_first_not_of("0123456789") != std::string_view::npos) lines_->put_back();
  }

  /// CloudCompare puts no quotes around a name such as "Scalar field", so its header may look wider than its rows.
  /// Then only X, Y and Z at the start are sure to stand over their columns.
  void allow_blanks_in_names(TableLayout& layout) {
    constexpr std::size_t kSure = 3;
    const bool reads_others = std::ranges::max(layout.positions) >= kSure || layout.label.value_or(0) >= kSure;
    if (layout.separator != kBlanks || !starts_with_xyz(layout.names) || reads_others || !lines_->next_record()) return;
    lines_->put_back();
    if (try_split(lines_->line(), kBlanks) && fields_.size() >= kSure && fields_.size() < layout.width)
      layout.width = layout.padded_width = fields_.size();
  }

  /// Gives the layout's warning, and finds the column of labels.
  TableLayout finished(TableLayout layout, std::string_view header) {
    if (chosen_->empty()) refuse_mixed_chromosomes(*lines_, layout, *columns_);
    layout.is_scan = has_scan_extension(*lines_);
    if (!layout.warning.empty()) warn(lines_->name(), lines_->line_number(), layout.warning);
    const std::string& label = lines_->options().label;
    if (label.empty() || lines_->options().notes == nullptr) return layout;
    try {
      const std::vector<std::string_view> names(layout.names.begin(), layout.names.end());
      layout.label = find_chosen_column(names, label, layout.padded_width);
    } catch (const RecordError& error) {
      throw lines_->error(std::string("--label: ") + error.what() +
                          (header.empty() ? "; the table has no header" : ""));
    }
    return layout;
  }

  void refuse_binary_data() const {
    if (lines_->line().find('\0') == std::string_view::npos) return;
    const std::string_view start = skipped_.empty() ? lines_->line() : skipped_.front().second;
    std::string kind;
    for (const auto& [mark, name] :
         {std::pair("PAR1", "Parquet"), std::pair("ARROW1", "Arrow"), std::pair("SQLite", "SQLite"),
          std::pair("LASF", "LAS"), std::pair("NUMPY", "NumPy"), std::pair("HDF", "HDF"), std::pair("%PDF", "PDF")}) {
      if (start.substr(0, 8).find(mark) != std::string_view::npos) kind = fmt::format(" ({})", name);
    }
    throw lines_->error("the file holds binary data" + kind + ", not a table; save it as CSV");
  }

  /// Reports what is wrong with a line that should have been the header or a record.
  [[noreturn]] void refuse(const NumberedLine& numbered) {
    if (ambiguity_) throw InputError(*ambiguity_);
    const auto& [number, line] = numbered;
    try {
      if (trimmed(line).starts_with('<') && line.find('>') != std::string::npos && !has_gap(line))
        throw RecordError("the file is XML or HTML, not a table; save it as CSV");
      if (try_split(line, guess_separator(line)) && filled_width(fields_) > 0 &&
          std::ranges::all_of(fields_, is_missing_number)) {
        throw RecordError("expected " + describe_record(*columns_) + ", but no record here has a location");
      }
      const TableLayout mistyped = layout_of_line(line, *columns_, *chosen_);
      split_fields(line, mistyped.separator, fields_);
      check_width(fields_, mistyped, *columns_, chosen_->empty());
      for (const std::size_t position : mistyped.positions) {
        if (!is_number(fields_[position])) parse_coordinate(fields_[position]);
      }
      throw RecordError("expected " + describe_record(*columns_));
    } catch (const RecordError& error) {
      throw InputError(lines_->name(), number, error.what());
    }
  }

  LineReader* lines_;
  const std::vector<ColumnNames>* columns_;
  const std::vector<std::string>* chosen_;
  std::vector<std::string_view> fields_;
  std::vector<NumberedLine> skipped_;
  std::optional<InputError> ambiguity_;
};

}  // namespace

std::optional<TableLayout> read_layout(LineReader& lines, const std::vector<ColumnNames>& columns,
                                       const std::vector<std::string>& chosen) {
  const ReadOptions& options = lines.options();
  if (!options.layer.empty())
    throw InputError(lines.name() + ": a table has no layers for --layer or --query-layer to choose from");
  if (!options.label.empty() && options.notes != nullptr) options.notes->has_names = true;
  if (!lines.next_record()) return std::nullopt;
  refuse_chosen_chromosomes(lines);
  return TableStart(lines, columns, chosen).find();
}

}  // namespace geobound
