/// Reads series from a table. A series is a column of costs, within the rows that agree in the columns of series.
#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <set>

#include "geobound/harness/fit/table_header.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/tables/table_layout.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

class CostTable {
 public:
  CostTable(LineReader& lines, const SeriesChoice& choice)
      : lines_(&lines), columns_(find_cost_columns(lines, choice)), read_number_(lines, columns_.separator) {
    std::size_t line = lines.line_number();
    try {
      choose_keys(choice.series);
      while (lines.next_record()) {
        line = lines.line_number();
        read_row();
      }
    } catch (const RecordError& error) {
      throw InputError(lines.name(), line, error.what());
    }
    read_number_.finish();
    if (choice.series.empty()) find_keys();
  }

  [[nodiscard]] std::vector<CostSeries> series() const {
    SeriesCollector collector;
    for (const Row& row : rows_) {
      const std::string place = fmt::format("{}:{}", lines_->name(), row.line);
      for (std::size_t i = 0; i < row.costs.size(); ++i) {
        if (!row.size || !row.costs[i]) {
          collector.leave_out(place, "a number is missing");
          continue;
        }
        const std::string& column = columns_.names[columns_.costs[i]];
        const std::string unit = is_number(column) && row.costs.size() == 1 ? "cost" : column;
        const std::string name = series_name(row, unit);
        collector.add(name, *row.size, *row.costs[i], place);
        collector[name].unit = unit;
      }
    }
    return collector.finish();
  }

 private:
  struct Row {
    std::size_t line;
    std::vector<std::string> cells;
    std::optional<double> size{};
    std::vector<std::optional<double>> costs{};
  };

  static bool is_gap(std::string_view cell) {
    return is_missing_number(cell) || std::isnan(parse_number(cell).value_or(0));
  }

  void choose_keys(const std::vector<std::string>& chosen) {
    if (chosen.size() == 1 && chosen.front() == "none") return;
    const std::vector<std::string_view> names(columns_.names.begin(), columns_.names.end());
    for (const std::string& name : chosen) keys_.push_back(find_chosen_column(names, name, names.size()));
  }

  [[nodiscard]] bool is_free(std::size_t column) const {
    return column != columns_.size && std::ranges::count(columns_.costs, column) == 0 &&
           std::ranges::count(keys_, column) == 0 && !names_repetitions(columns_.names[column]);
  }

  void take_numbers_as_costs(const Row& first) {
    for (std::size_t i = 0; i < first.cells.size(); ++i) {
      const bool may_be_cost = is_number(first.cells[i]) || is_gap(first.cells[i]);
      if (may_be_cost && is_free(i) && !names_series(columns_.names[i])) columns_.costs.push_back(i);
    }
    if (columns_.costs.empty()) throw RecordError("no column but the size holds a number; choose one with --cost");
  }

  std::optional<double> amount(const Row& row, std::size_t column) {
    if (is_gap(row.cells[column])) return std::nullopt;
    const double value = read_number_(row.cells[column]);
    if (value < 0) throw RecordError(excerpt(row.cells[column]) + " is negative, which no size or cost can be");
    return value;
  }

  void read_row() {
    Row row{lines_->line_number(), {}};
    split_record(*lines_, columns_.separator, joined_, fields_);
    const std::size_t width = columns_.names.size();
    if (filled_width(fields_) == 0) return;
    if (fields_.size() < width || filled_width(fields_) > width)
      throw RecordError(fmt::format("expected {} fields as in the first line, found {}", width, fields_.size()));
    row.cells.assign(fields_.begin(), fields_.begin() + static_cast<std::ptrdiff_t>(width));
    // Files that were joined repeat their header.
    if (row.cells == columns_.names && !is_number(row.cells[columns_.size])) return;
    if (columns_.costs.empty()) take_numbers_as_costs(row);
    row.size = amount(row, columns_.size);
    for (const std::size_t column : columns_.costs) row.costs.push_back(amount(row, column));
    rows_.push_back(std::move(row));
  }

  /// Whether the column is a parameter, such as a number of threads: it differs between rows that would otherwise be
  /// repetitions, and most rows share its value with at least two other sizes. A remark or a measured value does not.
  [[nodiscard]] bool is_parameter(std::size_t column) const {
    std::map<std::string, std::set<double>> sizes;
    std::map<std::pair<std::string, double>, std::string> first_values;
    bool differs = false;
    for (const Row& row : rows_) {
      const std::string& value = row.cells[column];
      const double size = row.size.value_or(0);
      sizes[value].insert(size);
      differs |= first_values.emplace(std::pair(series_name(row, ""), size), value).first->second != value;
    }
    const auto shared = std::ranges::count_if(
        rows_, [&](const Row& row) { return !row.cells[column].empty() && sizes[row.cells[column]].size() >= 3; });
    return differs && 4 * shared >= 3 * std::ssize(rows_);
  }

  void find_keys() {
    for (std::size_t i = 0; i < columns_.names.size(); ++i) {
      if (is_free(i) && names_series(columns_.names[i])) keys_.push_back(i);
    }
    for (std::size_t i = 0; i < columns_.names.size(); ++i) {
      if (is_free(i) && is_parameter(i)) keys_.push_back(i);
    }
  }

  /// Such as "quicksort/threads=2". The column of costs is named only if there are several, or nothing else to name.
  [[nodiscard]] std::string series_name(const Row& row, const std::string& cost) const {
    std::vector<std::string> parts;
    for (const std::size_t key : keys_) {
      std::string value = boost::replace_all_copy(row.cells[key], "\"\"", "\"");
      boost::replace_all(value, "\u00A0", " ");
      const bool needs_name = is_number(value) && !names_series(columns_.names[key]);
      parts.push_back(needs_name ? columns_.names[key] + "=" + value : value);
    }
    if (parts.empty() || columns_.costs.size() > 1) parts.push_back(cost);
    return fmt::format("{}", fmt::join(parts, "/"));
  }

  LineReader* lines_;
  CostColumns columns_;
  NumberReader read_number_;
  std::vector<std::size_t> keys_;  // The columns that tell the series apart.
  std::vector<Row> rows_;
  std::string joined_;
  std::vector<std::string_view> fields_;
};

}  // namespace

std::vector<CostSeries> read_table_series(LineReader& lines, const SeriesChoice& choice) {
  return CostTable(lines, choice).series();
}

}  // namespace geobound
