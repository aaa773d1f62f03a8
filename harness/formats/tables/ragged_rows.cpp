#include "geobound/harness/formats/tables/ragged_rows.hpp"

#include "geobound/harness/formats/tables/other_columns.hpp"
#include "geobound/harness/formats/tables/table.hpp"

namespace geobound {

bool RaggedRows::next(std::vector<std::string_view>& fields) {
  if (separator_ == 0 ? first_record(fields) : next_row(fields)) return true;
  numbers_.finish();
  return false;
}

bool RaggedRows::next_row(std::vector<std::string_view>& fields) {
  const bool is_first = separator_ == 0;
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
  }
  return true;
}

bool RaggedRows::first_record(std::vector<std::string_view>& fields) {
  if (!least_header_names_) return next_row(fields);
  std::optional<InputError> unexplained_title;
  std::optional<InputError> no_record;
  bool ends_with_header = false;
  for (std::size_t titles = 0; titles <= kMostTitleLines + 1 && next_row(fields); ++titles) {
    const auto numbers = std::ranges::count_if(fields, is_number);
    if (numbers > 1 || is_number(fields.front())) {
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
    // Below a line that names coordinates, text is a row that we do not understand, such as one of NA.
    if (ends_with_header && !header.names_coordinates())
      throw RecordError("expected the coordinates of a ring below the header, found " + excerpt(lines_->line()));
    ends_with_header = numbers == 0 && header.names_coordinates();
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
