#include "geobound/harness/formats/genome/likely_column.hpp"

#include <algorithm>

#include "geobound/harness/formats/genome/column_names.hpp"
#include "geobound/harness/formats/genome/table_top.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

std::optional<std::size_t> start_column(const Fields& header, const Expectation& expected) {
  if (!expected.columns.empty()) return chosen_column(header, header.size(), expected.columns[0]);
  if (const auto bounds = bound_columns(header); !bounds.empty()) return bounds[0].start;
  if (const auto position = position_column(header)) return position;
  const auto start = std::ranges::find_if(header, names_start);
  return start == header.end() ? std::nullopt : std::optional<std::size_t>(start - header.begin());
}

}  // namespace

std::optional<std::size_t> column_matching(LineReader& lines, const Expectation& expected, const Chromosomes& known) {
  const Sample sample = take_sample(lines);
  const TableTop top = split_top(sample, expected.columns);
  std::optional<std::size_t> best;
  std::ptrdiff_t most_matches = 0;
  for (std::size_t column = 0; column < top.width(); ++column) {
    // Any column of numbers may contain a 1 or a 2, so numbers count only under a name that suits.
    const bool counts_numbers = could_name_chromosomes(field_at(top.header, column));
    const std::ptrdiff_t matches = std::ranges::count_if(top.values(column), [&](std::string_view value) {
      return known.find(value) && (counts_numbers || !parse_number(value));
    });
    if (matches <= most_matches) continue;
    best = column;
    most_matches = matches;
  }
  // A plain stabbing query is one number, so `1 101` is a chromosome and a position.
  const bool is_number_pair = expected.single_bases && expected.columns.empty() && top.header.empty() &&
                              top.holds_positions(0) && top.holds_positions(1);
  return !best && is_number_pair ? 0 : best;
}

std::optional<LeadingColumn> leading_column(LineReader& lines, const Expectation& expected) {
  const Sample sample = take_sample(lines);
  const TableTop top = split_top(sample, expected.columns);
  const std::optional<std::size_t> start = start_column(top.header, expected);
  if (!start || *start == 0) return std::nullopt;
  const auto is_position = [](std::string_view value) { return whole_number(value).has_value(); };
  if (!std::ranges::all_of(top.values(*start), is_position)) return std::nullopt;
  const Fields values = top.values(*start - 1);
  LeadingColumn column{*start - 1, std::string(top.header[*start - 1]), top.header_line->number};
  for (const std::string_view value : values) column.values.emplace(value);
  column.repeats = column.values.size() < values.size();
  return column;
}

Likelihood likelihood_of_chromosomes(const LeadingColumn& first, const LeadingColumn& second) {
  const auto is_shared = [&](const std::string& value) { return second.values.contains(value); };
  if (lower_case(first.name) != lower_case(second.name) || std::ranges::none_of(first.values, is_shared))
    return Likelihood::kUnlikely;
  const bool repeats = first.repeats || second.repeats;
  if (!could_name_chromosomes(first.name)) return repeats ? Likelihood::kPossible : Likelihood::kUnlikely;
  // Values that never repeat may just number the rows, or name the same records in both files.
  const bool may_be_ids = !repeats && (first.values == second.values || parse_number(*first.values.begin()));
  return may_be_ids ? Likelihood::kPossible : Likelihood::kLikely;
}

}  // namespace geobound::genome
