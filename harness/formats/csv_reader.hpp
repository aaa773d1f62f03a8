/// Reads the CSV files that we write ourselves, by the names of their columns.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound {

struct CsvRow {
  std::map<std::string, std::string> cells;

  /// Empty if there is no such column.
  [[nodiscard]] std::string text(const std::string& column) const;

  /// Nothing for an empty cell. Throws RecordError unless it is a finite number, zero or more.
  [[nodiscard]] std::optional<double> amount(const std::string& column) const;
};

/// Throws InputError, with the file and line. `take` may throw RecordError.
void read_csv(const std::filesystem::path& path, const std::vector<std::string>& required,
              FunctionRef<const CsvRow&> take);

}  // namespace geobound
