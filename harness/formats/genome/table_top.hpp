/// Splits the top of a table into its header and its first rows.
#pragma once

#include "geobound/harness/formats/genome/layout.hpp"
#include "geobound/harness/formats/genome/sample.hpp"

namespace geobound::genome {

/// The fields refer to the sample.
struct TableTop {
  char separator = Layout::kLoose;
  const SampleLine* header_line = nullptr;  // Null if there is no header.
  Fields header{};                          // With an empty name in front if the rows begin with R's row names.
  std::vector<Fields> rows{};
  bool doubts_row_names = false;  // The rows make sense both with row names and without.

  [[nodiscard]] std::size_t width() const { return header.empty() && !rows.empty() ? rows[0].size() : header.size(); }

  /// The values of a column that are not missing.
  [[nodiscard]] Fields values(std::size_t column) const;

  /// Whether the first value of the column is a whole number.
  [[nodiscard]] bool holds_positions(std::size_t column) const;
};

/// `chosen` are the columns that the user chose. Their names help to know the header.
TableTop split_top(const Sample& sample, const std::vector<std::string>& chosen);

}  // namespace geobound::genome
