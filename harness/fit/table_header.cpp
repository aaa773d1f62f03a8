#include "geobound/harness/fit/table_header.hpp"

#include <algorithm>

#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/tables/table_layout.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

using HeaderFields = std::vector<std::string_view>;

bool has_one_of(std::string_view name, const ColumnNames& names) {
  return find_named_column(std::span(&name, 1), names).has_value();
}

/// The fields without the empty ones at the end, or none if the quotes are wrong, as they may be in a title.
HeaderFields fields_of(std::string_view line, char separator) {
  HeaderFields fields;
  try {
    if (!split_fields(line, separator, fields)) return {};
  } catch (const RecordError&) {
    return {};
  }
  fields.resize(filled_width(fields));
  return fields;
}

std::optional<std::size_t> size_column(const HeaderFields& names, const SeriesChoice& choice) {
  if (choice.size.empty()) return find_named_column(names, {"n", "size", "input size", "problem size", "x"});
  if (is_number(choice.size)) return std::nullopt;
  if (std::ranges::count(names, choice.size) == 1) return find_chosen_column(names, choice.size, names.size());
  return find_named_column(names, {choice.size});
}

std::vector<std::size_t> cost_columns(const HeaderFields& names, std::size_t size, const SeriesChoice& choice) {
  std::vector<std::size_t> costs;
  costs.reserve(names.size());
  for (const std::string& cost : choice.costs) costs.push_back(find_chosen_column(names, cost, names.size()));
  if (std::ranges::count(costs, size) > 0) throw RecordError("one column cannot be both the size and a cost");
  if (!costs.empty()) return costs;
  if (const auto cost = find_named_column(names, {"cost"}); cost && cost != size) return {*cost};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i != size && has_one_of(names[i], {"time", "seconds", "operations", "ops", "bytes", "y"})) costs.push_back(i);
  }
  return costs;
}

/// The columns, if the line is a header that names the sizes.
std::optional<CostColumns> named_columns(std::string_view line, const SeriesChoice& choice) {
  for (const char separator : {guess_separator(line), ',', '\t'}) {
    const HeaderFields names = fields_of(line, separator);
    const std::optional<std::size_t> size = names.size() > 1 ? size_column(names, choice) : std::nullopt;
    if (size) return CostColumns{separator, {names.begin(), names.end()}, *size, cost_columns(names, *size, choice)};
  }
  return std::nullopt;
}

/// For a first row under no header that names the sizes. `above` is the line before it.
CostColumns placed_columns(std::string_view row, std::string_view above, const SeriesChoice& choice) {
  CostColumns columns{guess_separator(row), {}};
  const std::size_t width = fields_of(row, columns.separator).size();
  HeaderFields names = fields_of(above, columns.separator);
  if (names.size() == width && std::ranges::any_of(names, is_number))
    throw RecordError("the line above, " + excerpt(above) + ", is neither a header nor a row of numbers");
  for (std::size_t i = 0; i < width; ++i) {
    columns.names.push_back(names.size() == width ? std::string(names[i]) : std::to_string(i + 1));
  }
  if (choice.size.empty() && width != 2)
    throw RecordError("no column is named n or size; choose the columns with --size and --cost");
  names.assign(columns.names.begin(), columns.names.end());
  if (!choice.size.empty()) columns.size = find_chosen_column(names, choice.size, width);
  columns.costs = cost_columns(names, columns.size, choice);
  return columns;
}

/// Whether a row with as many fields follows. A title such as "Time against n" has the word n too.
bool heads_rows(LineReader& lines, const CostColumns& columns) {
  if (columns.separator != kBlanks || !lines.next_record()) return true;
  lines.put_back();
  const HeaderFields fields = fields_of(lines.line(), kBlanks);
  return fields.size() == columns.names.size() && is_number(fields[columns.size]);
}

CostColumns search_for_columns(LineReader& lines, const SeriesChoice& choice) {
  std::string above;
  for (std::size_t titles = 0; titles <= kMostTitleLines && lines.next_record(); ++titles) {
    const std::string line(lines.line());
    if (line.find('\0') != std::string::npos) throw RecordError("the file holds binary data, not a table");
    const char separator = guess_separator(line);
    const HeaderFields fields = fields_of(line, separator);
    const auto numbers = std::ranges::count_if(fields, is_number);
    // Words between blanks are more likely a title than a row, unless most of them are numbers.
    if (numbers < 2 || (separator == kBlanks && 2 * numbers < std::ssize(fields))) {
      if (const auto columns = named_columns(line, choice); columns && heads_rows(lines, *columns)) return *columns;
      if (!fields.empty()) above = line;
      continue;
    }
    lines.put_back();
    // NumPy and gnuplot write the header as a comment.
    if (auto columns = named_columns(lines.last_comment(), choice); columns && columns->names.size() == fields.size()) {
      columns->separator = separator;
      return *columns;
    }
    return placed_columns(line, above, choice);
  }
  throw RecordError("found no table with a size and a cost, such as one with the header n,cost");
}

}  // namespace

CostColumns find_cost_columns(LineReader& lines, const SeriesChoice& choice) {
  try {
    return search_for_columns(lines, choice);
  } catch (const RecordError& error) {
    // The readers of geometry choose their columns with other options.
    const std::string cause = error.what();
    const std::size_t options = cause.find("--columns");
    throw lines.error(options == std::string::npos ? cause : cause.substr(0, options) + "--size and --cost");
  }
}

bool names_series(std::string_view name) {
  return has_one_of(name, {"series", "name", "algorithm", "method", "structure", "benchmark", "label"});
}

bool names_repetitions(std::string_view name) {
  return has_one_of(name, {"", "id", "index", "rep", "repeat", "repetition", "repetitions", "replicate", "run", "trial",
                           "sample", "seed", "iteration", "iterations", "sd", "std", "stddev", "stderr", "error"});
}

}  // namespace geobound
