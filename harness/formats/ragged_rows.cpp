#include "geobound/harness/formats/ragged_rows.hpp"

#include "geobound/harness/formats/table.hpp"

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
  std::optional<InputError> unexplained_title;
  for (std::size_t titles = 0; next_row(fields); ++titles) {
    const auto numbers = std::ranges::count_if(fields, is_number);
    if (!least_header_names_ || numbers > 1 || is_number(fields.front()) || titles > kMostTitleLines) {
      if (unexplained_title) break;
      return true;
    }
    if (numbers == 0 && fields.size() >= *least_header_names_) {
      unexplained_title.reset();
    } else if (!unexplained_title) {
      unexplained_title = lines_->error(excerpt(fields.front()) + " is not a number, and no header follows");
    }
    separator_ = 0;
  }
  if (unexplained_title) throw InputError(*unexplained_title);
  return false;
}

}  // namespace geobound
