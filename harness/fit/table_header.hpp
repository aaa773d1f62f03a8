/// Finds the header of a table of measurements, and which of its columns hold sizes and costs.
#pragma once

#include "geobound/harness/fit/series.hpp"

namespace geobound {

struct CostColumns {
  char separator = ',';
  std::vector<std::string> names;  // In a table without a header, the positions from 1.
  std::size_t size = 0;
  std::vector<std::size_t> costs{};  // Empty if no name tells. Then every other column of numbers is a cost.
};

/// Moves `lines` past any title and the header. Throws InputError if there is no table with a column of sizes.
CostColumns find_cost_columns(LineReader& lines, const SeriesChoice& choice);

/// Whether a column of this name, such as "algorithm", tells the series apart.
bool names_series(std::string_view name);

/// Whether a column of this name, such as "trial" or "stddev", is about the repetitions. It is no cost and no series.
bool names_repetitions(std::string_view name);

}  // namespace geobound
