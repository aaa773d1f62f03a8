#include "geobound/harness/formats/tables/ragged_rows.hpp"

#include <cmath>
#include <utility>

#include "geobound/harness/formats/tables/other_columns.hpp"
#include "geobound/harness/formats/tables/table.hpp"

namespace geobound {
namespace {

/// Whether the row is a vertex with no coordinates, such as `Paris,NA,NA`. Its empty last fields have been dropped.
bool is_missing_vertex(const RingHeader& header, std::span<const std::string_view> fields) {
  const auto axes = header.vertex_axes();
  return axes && std::ranges::all_of(*axes, [&](std::size_t column) {
           return column >= fields.size() || is_missing_coordinate(fields[column]);
         });
}

}  // namespace

bool is_missing_coordinate(std::string_view field) {
  return is_missing_value(field) || (field.find_first_of("nN") <= 1 && std::isnan(parse_number(field).value_or(0)));
}

bool RaggedRows::are_missing(std::span<const std::string_view> fields) const {
  return std::ranges::all_of(fields, has_header_ ? is_missing_coordinate : is_missing_value);
}

bool RaggedRows::next(std::vector<std::string_view>& fields) {
  if (separator_ == 0 ? first_record(fields) : next_row(fields)) return true;
  numbers_.finish();
  return false;
}

bool RaggedRows::next_row(std::vector<std::string_view>& fields) {
  const bool is_first = separator_ == 0;
  std::size_t empty_line = 0;
  for (fields.clear(); fields.empty();) {
    if (!lines_->next_record()) return false;
    if (is_first) {
      refuse_chosen_chromosomes(*lines_);
      separator_ = guess_separator(lines_->line());
      has_bare_blanks_ = separator_ == kBlanks;
      numbers_ = NumberReader(*lines_, separator_);
      if (separator_ == '\t') separator_ = kBlanks;
    }
    if (!split_fields(lines_->line(), separator_, fields)) throw RecordError("a quote is not closed");
    fields.resize(filled_width(fields));  // A spreadsheet pads its shorter rows.
    if (fields.empty() && empty_line == 0) empty_line = lines_->line_number();
  }
  if (!is_first && empty_line != 0 && !std::exchange(has_warned_of_empty_row_, true)) {
    warn(lines_->name(), empty_line,
         "an empty row lies between records; such a row is no record, so it has no id and no line of output");
  }
  return true;
}

bool RaggedRows::has_no_location(std::span<const std::string_view> fields, bool is_below_header) const {
  if (!is_below_header) return fields.size() > 1 && are_missing(fields);
  const bool has_separator = lines_->line().find(header_.separator()) != std::string_view::npos;
  return are_missing(fields) || (has_separator && is_missing_vertex(header_, fields));
}

bool RaggedRows::first_record(std::vector<std::string_view>& fields) {
  if (!least_header_names_) return next_row(fields);
  std::optional<InputError> unexplained_title;
  std::optional<InputError> no_record;
  bool ends_with_header = false;
  for (std::size_t titles = 0; titles <= kMostTitleLines + 1 && next_row(fields); ++titles) {
    const auto numbers = std::ranges::count_if(fields, is_number);
    if (numbers > 1 || is_number(fields.front()) || has_no_location(fields, ends_with_header)) {
      if (unexplained_title) throw InputError(*unexplained_title);
      if (RingHeader comment(lines_->last_comment()); !has_header_ && comment.names_coordinates())
        header_ = std::move(comment);
      return true;
    }
    if (!no_record) {
      no_record = lines_->error(excerpt(fields.front()) + " is not a number, and no ring follows; expected a line of " +
                                "coordinates for each ring, a table of vertices such as id,x,y, or a map");
    }
    RingHeader header(lines_->line());
    if (ends_with_header && header.names_units()) {
      separator_ = 0;
      continue;
    }
    const bool names_coordinates = header.names_coordinates() || header.names_one_vertex();
    // Below a line that names coordinates, text is a row that we do not understand.
    if (ends_with_header && !names_coordinates)
      throw RecordError("expected the coordinates of a ring below the header, found " + excerpt(lines_->line()));
    ends_with_header = numbers == 0 && names_coordinates;
    if (ends_with_header || (numbers == 0 && fields.size() >= *least_header_names_)) {
      unexplained_title.reset();
      has_header_ = true;
      header_ = std::move(header);
    } else if (!unexplained_title) {
      unexplained_title = lines_->error(excerpt(fields.front()) + " is not a number, and no header follows");
    }
    separator_ = 0;
  }
  header_.check_comment(lines_->last_comment());
  if (no_record && (!ends_with_header || lines_->next_record())) throw InputError(*no_record);
  return false;
}

}  // namespace geobound
