#include "geobound/harness/formats/genome/table_top.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/tables/table.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

constexpr char kSeparators[] = {'\t', ',', ';', kBlanks};

bool is_whole(std::string_view field) { return whole_number(field).has_value(); }

/// The first separator that sets a whole number apart. Tabs and blanks count as one, since BED mixes them.
char separator_of_row(std::string_view row) {
  const bool has_tabs = trimmed(row).find('\t') != std::string_view::npos;
  if (has_tabs && std::ranges::any_of(fields_of(row, Layout::kLoose), is_whole)) return Layout::kLoose;
  const Fields loose = fields_of(row, Layout::kLoose);
  if (begins_like_bed(loose) && loose[0].find_first_of(",;") == std::string_view::npos) return Layout::kLoose;
  const char guess = guess_separator(row);
  return guess == ',' || guess == ';' ? guess : Layout::kLoose;
}

/// If the fields are a header that names a column of positions, that column.
std::optional<std::size_t> named_position(const Fields& fields, const std::vector<std::string>& chosen) {
  if (fields.size() < 2 || begins_like_bed(fields)) return std::nullopt;
  if (!chosen.empty() && !is_whole(chosen[0])) return chosen_column(fields, 0, chosen[0]);
  if (const auto bounds = bound_columns(fields); !bounds.empty()) return bounds[0].start;
  // One name is weak evidence, since a record may well have a field such as `start_codon`.
  const auto is_value = [](std::string_view field) {
    return is_whole(field) || is_chromosome_like(field) || (!field.empty() && is_missing_value(field));
  };
  if (std::ranges::any_of(fields, is_value)) return std::nullopt;
  if (const auto position = position_column(fields)) return position;
  const auto start = std::ranges::find_if(fields, names_start);
  return start == fields.end() ? std::nullopt : std::optional<std::size_t>(start - fields.begin());
}

/// The header with known names. A title above it may use the same words, so the last one before the numbers is taken.
TableTop named_header(const Sample& sample, const std::vector<std::string>& chosen) {
  TableTop top;
  for (const SampleLine& line : std::span(sample.rows).first(std::min(sample.rows.size(), kMostTitleLines + 1))) {
    const auto fits = [&](char separator) {
      return named_position(fields_of(line.text, separator), chosen).has_value();
    };
    if (const auto* separator = std::ranges::find_if(kSeparators, fits); separator != std::end(kSeparators)) {
      top = {*separator, &line, fields_of(line.text, *separator)};
      continue;
    }
    const Fields fields = fields_of(line.text, top.header.empty() ? separator_of_row(line.text) : top.separator);
    const bool is_record = top.header.empty() ? begins_like_bed(fields)
                                              : fields.size() > 1 && fields.size() + 1 >= filled_width(top.header);
    if (is_record) break;
  }
  return top;
}

/// Whether the first row is a header of names that mean nothing to us, such as `V1 V2 V3` or pandas' `0,1,2`.
bool is_unknown_header(const Fields& first, const Fields& second) {
  const auto names = std::span(first).subspan(!first.empty() && first[0].empty() ? 1 : 0);
  bool counts_columns = names.size() >= 3 && std::ranges::any_of(second, is_chromosome_like);
  for (std::size_t i = 0; counts_columns && i < names.size(); ++i) counts_columns = names[i] == std::to_string(i);
  const auto is_name = [](std::string_view field) {
    return !is_missing_value(field) && field.find_first_of("0123456789+-") != 0 && !is_chromosome_like(field);
  };
  return counts_columns || (names.size() >= 2 && std::ranges::all_of(names, is_name) && second.size() >= names.size());
}

/// A comment is the header if it names a column of positions and has a name for each field, as `#chrom start end` has.
void adopt_commented_header(const Sample& sample, const std::vector<std::string>& chosen, TableTop& top) {
  const auto fits_rows = [&](const Fields& names, std::size_t position) {
    return top.rows.empty() || (names.size() >= filled_width(top.rows[0]) && names.size() <= top.rows[0].size() &&
                                (top.values(position).empty() || top.holds_positions(position)));
  };
  for (auto line = sample.preamble.rbegin(); line != sample.preamble.rend(); ++line) {
    if (!line->text.starts_with('#')) continue;
    for (const char separator : kSeparators) {
      const Fields names = fields_of(std::string_view(line->text).substr(1), separator);
      const auto position = named_position(names, chosen);
      if (!position || !fits_rows(names, *position)) continue;
      top.header = names;
      top.header_line = &*line;
      return;
    }
  }
}

/// Under `chr start end`, the row `1 2 300 400` may begin with a row name, or end with a score. It has a row name if
/// the second field looks like a chromosome.
bool has_chromosomes_after_row_names(TableTop& top, BoundColumns bounds) {
  const Fields second = top.values(1);
  if (top.header_line->text.starts_with('"') || are_chromosomes(second)) return true;
  const auto is_large = [](std::string_view field) { return whole_number(field).value_or(0) >= 100; };
  if (!top.holds_positions(0) || std::ranges::any_of(second, is_large)) return false;
  top.doubts_row_names = true;
  const auto is_reversed = [&](const Fields& row) {
    return whole_number(field_at(row, bounds.start + 1)) > whole_number(field_at(row, bounds.end + 1));
  };
  return top.holds_positions(1) && std::ranges::any_of(top.values(bounds.start + 1), is_large) &&
         std::ranges::none_of(top.rows, is_reversed);
}

/// R's write.table() puts a name of its own before each row, but none for that column in the header.
bool has_row_names(TableTop& top) {
  std::set<std::string_view> names;
  bool fills_extra_field = false;
  for (const Fields& row : top.rows) {
    if (row == top.header) break;  // A second file begins, and its names start again.
    if (row.size() != top.header.size() + 1 || !names.insert(row[0]).second) return false;
    fills_extra_field |= !row.back().empty();
  }
  std::vector<BoundColumns> bounds = bound_columns(top.header);
  if (const auto position = position_column(top.header)) bounds.push_back({*position, *position});
  if (!fills_extra_field || bounds.empty()) return fills_extra_field;
  // A row can also be longer than the header because its last column has no name. Under `chr start end`, the row
  // `7 chr1 10 20` starts with a row name, but `chr1 10 20 geneA` does not. Where the positions stand tells which.
  const auto [start, end] = bounds[0];
  if (!top.holds_positions(start) || !top.holds_positions(end)) return true;
  if (!top.holds_positions(start + 1) || !top.holds_positions(end + 1)) return false;
  return chromosome_columns({top.header[0]}).empty() || has_chromosomes_after_row_names(top, bounds[0]);
}

void split_rows(const Sample& sample, TableTop& top) {
  for (const SampleLine& line : sample.rows) {
    if (top.header_line != nullptr && line.number <= top.header_line->number) continue;
    top.rows.push_back(fields_of(line.text, top.separator));
  }
}

}  // namespace

Fields TableTop::values(std::size_t column) const {
  Fields found;
  for (const Fields& row : rows) {
    if (column < row.size() && !is_missing_value(row[column]) && row != header) found.push_back(row[column]);
  }
  return found;
}

bool TableTop::holds_positions(std::size_t column) const {
  const Fields found = values(column);
  return !found.empty() && is_whole(found[0]);
}

TableTop split_top(const Sample& sample, const std::vector<std::string>& chosen) {
  TableTop top = named_header(sample, chosen);
  if (top.header.empty() && !sample.rows.empty()) {
    top.separator = separator_of_row(sample.rows[0].text);
    const Fields first = fields_of(sample.rows[0].text, top.separator);
    if (sample.rows.size() > 1 && is_unknown_header(first, fields_of(sample.rows[1].text, top.separator))) {
      top.header = first;
      top.header_line = sample.rows.data();
    }
  }
  split_rows(sample, top);
  if (top.header.empty()) {
    adopt_commented_header(sample, chosen, top);
  } else if (has_row_names(top)) {
    std::erase(top.rows, top.header);
    top.header.insert(top.header.begin(), "");
  }
  if (top.separator == Layout::kLoose && !sample.rows.empty() && std::ranges::count(sample.rows[0].text, '\t') > 1)
    top.separator = '\t';
  return top;
}

}  // namespace geobound::genome
