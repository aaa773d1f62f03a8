/// Reads the CSV files that we write ourselves, by the names of their columns.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound {

/// One row of a CSV file, as a map from column name to cell.
struct CsvRow {
  std::map<std::string, std::string> cells;

  /// The cell's text, or an empty string if there is no such column.
  [[nodiscard]] std::string text(const std::string& column) const;

  /// The cell's number, or nullopt if the cell is empty. Throws RecordError unless the number is finite and at least 0.
  [[nodiscard]] std::optional<double> amount(const std::string& column) const;
};

/// Calls take(row) for each row below the header. Throws InputError, with the file and line, if a `required` column is
/// missing, if a row is malformed, or if `take` throws RecordError.
void read_csv(const std::filesystem::path& path, const std::vector<std::string>& required,
              FunctionRef<const CsvRow&> take);

}  // namespace geobound
