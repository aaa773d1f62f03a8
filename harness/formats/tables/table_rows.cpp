#include "geobound/harness/formats/tables/table_rows.hpp"

#include <fmt/format.h>

#include <set>

#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/tables/other_columns.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// Such as #VALUE! or #NAME?, which a spreadsheet saves in place of a number.
bool is_spreadsheet_error(std::string_view field) {
  return field.starts_with('#') && (field.ends_with('!') || field.ends_with('?')) &&
         std::ranges::none_of(field, [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); });
}

std::string why_no_location(std::string_view field) {
  if (field.empty()) return "a number is missing";
  return excerpt(field) + (parse_number(field) ? " is not a finite number" : " is not a number");
}

std::string with_single_quotes(std::string_view field) {
  std::string text;
  for (std::size_t i = 0; i < field.size(); i += field.substr(i).starts_with("\"\"") ? 2 : 1) text += field[i];
  return text;
}

constexpr const char* kUnnamedField =
    "the rows have one field more than the header, and the first does not count 1, 2, 3; name every column";

}  // namespace

TableRows::TableRows(LineReader& lines, TableLayout layout, const std::vector<ColumnNames>& columns,
                     bool columns_are_implied, FunctionRef<std::span<const double>> take)
    : lines_(&lines),
      layout_(std::move(layout)),
      columns_(&columns),
      columns_are_implied_(columns_are_implied),
      take_(take),
      read_number_(lines, layout_.separator),
      numbers_(columns.size()) {
  for (const auto& [line_number, line] : std::exchange(layout_.early_rows, {})) {
    try {
      split_fields(line, layout_.separator, fields_);
      layout_.split_at_tabs_if_short(line, fields_);
      filled_width(fields_) == 0 ? note_empty_row(line, line_number) : read_fields(line_number);
    } catch (const RecordError& error) {
      throw InputError(lines.name(), line_number, error.what());
    }
  }
}

/// A line that starts with # is a comment, unless it is a row like "#1 shop,4,5": no space follows the #, the number of
/// fields is right, and the wanted columns hold values.
bool TableRows::is_comment(std::string_view line) {
  if (!starts_like_comment(line)) return false;
  // After a tab, the # may be in the second field.
  const bool may_be_row = !trimmed(line).starts_with("# ") || (layout_.separator == '\t' && line.front() == '\t');
  try {
    if (!may_be_row || !split_fields(line, layout_.separator, fields_)) return true;
  } catch (const RecordError&) {
    return true;
  }
  if (!layout_.fits(fields_)) return true;
  // A spreadsheet pads a comment with separators, so "#note,," is one. But "#7,," is a shop with no address.
  const bool is_padded_comment = filled_width(fields_) == 1 && fields_[0].find_first_of("0123456789") != 1;
  return (is_padded_comment && !is_spreadsheet_error(fields_[0])) ||
         !std::ranges::all_of(layout_.positions, [&](std::size_t i) {
           return is_number(fields_[i]) || layout_.is_missing(fields_[i]) || is_spreadsheet_error(fields_[i]);
         });
}

void TableRows::note_empty_row(std::string_view line, std::size_t line_number) {
  // In bare lines of numbers, a blank line is only layout.
  const bool is_bare = layout_.separator == kBlanks && layout_.header.empty();
  if (records_ == 0 || (is_bare && line.find('\t') == std::string_view::npos)) return;
  if (empty_rows_++ == 0) first_empty_line_ = line_number;
}

void TableRows::look_for_row_names(bool starts_with_quote) {
  row_names_ = find_row_names(layout_, fields_, starts_with_quote);
  if (row_names_ == RowNames::kNone) return;
  layout_.names.insert(layout_.names.begin(), "");
  ++layout_.width;
  ++layout_.padded_width;
  for (std::size_t& position : layout_.positions) ++position;
  if (layout_.label) ++*layout_.label;
}

void TableRows::learn_from_first_point() const {
  if (layout_.names.empty() || !is_point(*columns_)) return;
  if (columns_are_implied_) warn_of_unread_geometry(*lines_, layout_, fields_);
  note_system_of_columns(*lines_, layout_.names[layout_.positions[0]], layout_.names[layout_.positions[1]], numbers_);
}

void TableRows::check_row_number() const {
  if (row_names_ == RowNames::kNumbered && fields_.front() != std::to_string(records_ + 1))
    throw RecordError(kUnnamedField);
}

void TableRows::read_row() {
  const std::size_t line_number = lines_->line_number();
  const std::string_view line = lines_->line();
  if (trimmed(line).empty()) return note_empty_row(line, line_number);
  // Files that were joined repeat their header.
  if (line == layout_.header || is_comment(line)) return;
  const bool starts_with_quote = line.starts_with('"');
  try {
    split_record(*lines_, layout_.separator, joined_, fields_);
    if (lines_->line_number() == line_number) layout_.split_at_tabs_if_short(line, fields_);
    // pandas writes "" for a missing value in a table of one column.
    const bool is_quoted_gap = starts_with_quote && fields_.size() == 1 && layout_.padded_width == 1;
    if (filled_width(fields_) == 0 && !is_quoted_gap) return note_empty_row("\t", line_number);
    if (fields_.size() > layout_.padded_width) join_r_vectors(fields_);
    if (records_ == 0) look_for_row_names(starts_with_quote);
    read_fields(line_number);
  } catch (const RecordError& error) {
    throw InputError(lines_->name(), line_number, error.what());
  }
}

void TableRows::read_fields(std::size_t line_number) {
  const std::size_t width = layout_.padded_width;
  if (fields_.size() > width && starts_like_comment(fields_[width])) fields_.resize(width);
  check_width(fields_, layout_, *columns_, columns_are_implied_);
  check_row_number();
  std::optional<std::string_view> gap;
  for (std::size_t i = 0; i < numbers_.size(); ++i) {
    const std::string_view field = fields_[layout_.positions[i]];
    if (layout_.is_missing(field)) {
      gap = gap.value_or(field);
    } else {
      numbers_[i] = read_number_(field);
    }
  }
  if (records_ == 0) first_record_line_ = line_number;
  if (gap) {
    if (unlocated_++ == 0) {
      first_cause_ = why_no_location(*gap);
      first_gap_is_nan_ = parse_number(*gap).has_value();
    }
    note_unlocated(lines_->options(), records_, line_number, first_cause_);
  } else {
    if (!has_located_records()) learn_from_first_point();
    take_(numbers_);
  }
  if (layout_.label) {
    lines_->options().notes->names.push_back(
        with_single_quotes(*layout_.label < fields_.size() ? fields_[*layout_.label] : ""));
  }
  add_records(1);
}

void TableRows::add_records(std::size_t count) {
  records_ += count;
  if (count > 0) empty_rows_between_records_ = empty_rows_;
}

void TableRows::count_in(RowPiece& piece) {
  for (const std::size_t row : piece.unlocated)
    note_unlocated(lines_->options(), records_ + row, piece.first_line + row, first_cause_);
  unlocated_ += piece.unlocated.size();
  if (layout_.label) std::ranges::move(piece.names, std::back_inserter(lines_->options().notes->names));
  add_records(piece.line_count);
}

bool TableRows::may_be_plain() const {
  const std::set<std::size_t> distinct(layout_.positions.begin(), layout_.positions.end());
  return row_names_ != RowNames::kNumbered && distinct.size() == numbers_.size() &&
         numbers_.size() <= PlainRows::kMostNumbers;
}

void TableRows::finish() const {
  read_number_.finish();
  if (row_names_ == RowNames::kNumbered && records_ == 1)
    throw InputError(lines_->name(), first_record_line_, kUnnamedField);
  if (row_names_ == RowNames::kNumbered || row_names_ == RowNames::kText) {
    warn(lines_->name(), first_record_line_,
         "the rows have one field more than the header; taking the first as a row name");
  }
  // A header shows that the file was understood. But nothing except NaN is more likely a computation that failed.
  if ((layout_.header.empty() || first_gap_is_nan_) && records_ > 0 && !has_located_records())
    throw InputError(lines_->name(), first_record_line_, first_cause_ + ", and no record of the file has a location");
  if (empty_rows_between_records_ == 0) return;
  warn(lines_->name(), first_empty_line_,
       empty_rows_between_records_ == 1
           ? "an empty row lies between records; it is no record, so it has no id and no line of output"
           : fmt::format("{} empty rows lie between records, the first here; they have no ids and no lines of output",
                         empty_rows_between_records_));
}

}  // namespace geobound
