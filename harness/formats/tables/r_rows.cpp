#include "geobound/harness/formats/tables/r_rows.hpp"

#include <algorithm>

#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// Requires: the field is not the first of its line.
bool follows_quote(std::string_view field) { return !field.empty() && *(field.data() - 1) == '"'; }

/// R puts no quotes around a date and time, so between blanks the time is a field of its own.
bool is_bare_time(std::string_view field) { return field.find(':') != std::string_view::npos && !follows_quote(field); }

}  // namespace

void join_r_vectors(std::vector<std::string_view>& fields) {
  std::size_t kept = 0;
  std::ptrdiff_t open_brackets = 0;
  for (const std::string_view field : fields) {
    const bool continues = open_brackets > 0;
    if (continues) {
      std::string_view& vector = fields[kept - 1];
      vector = std::string_view(vector.begin(), field.end());
    } else {
      fields[kept++] = field;
    }
    if (continues || field.starts_with("c(") || field.starts_with("list("))
      open_brackets += std::ranges::count(field, '(') - std::ranges::count(field, ')');
  }
  fields.resize(kept);
}

RowNames find_row_names(const TableLayout& layout, const std::vector<std::string_view>& fields,
                        bool starts_with_quote) {
  using enum RowNames;
  if (layout.header.empty() || layout.width != layout.padded_width || fields.size() != layout.width + 1 ||
      fields.back().empty() || starts_like_comment(fields.back())) {
    return kNone;
  }
  const auto is_text = [&](std::string_view field) { return !is_number(field) && !layout.is_missing(field); };
  const std::span<const std::string_view> rest = std::span(fields).subspan(1);
  const bool has_blanks = layout.separator == kBlanks;
  const bool first_column_is_wanted = std::ranges::count(layout.positions, 0) > 0;
  // Text in a wanted column shows that the fields do not stand under their names.
  const bool is_shifted = std::ranges::any_of(layout.positions, [&](std::size_t i) { return is_text(fields[i]); });

  if (starts_with_quote && layout.header.starts_with('"')) {
    const bool quotes_numbers =
        std::ranges::any_of(layout.positions, [&](std::size_t i) { return follows_quote(rest[i]); });
    const bool may_fill_first_column = is_text(fields[0]) && !is_text(fields[1]) && names_ids(layout.names[0]);
    const bool is_doubtful =
        quotes_numbers || may_fill_first_column || (has_blanks && std::ranges::any_of(rest, is_bare_time));
    return is_shifted || !is_doubtful ? kQuoted : kNone;
  }
  if (is_text(fields[0])) return first_column_is_wanted ? kText : kNone;
  if (fields[0] != "1") return kNone;
  // The extra field may also come from a decimal comma, or from a blank inside some text.
  const bool is_doubtful =
      names_ids(layout.names[0]) || layout.separator == ',' || (has_blanks && std::ranges::any_of(rest, is_text));
  return is_shifted || !is_doubtful ? kNumbered : kNone;
}

}  // namespace geobound
