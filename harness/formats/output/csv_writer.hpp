/// Builds CSV text from rows of JSON values.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace geobound {

/// Collects a header and rows in memory, and quotes the cells that need it. It writes no file.
///
/// Requires: column names that need no quotes.
/// Throws: nothing.
class CsvWriter {
 public:
  explicit CsvWriter(std::vector<std::string> columns);

  /// Adds a row from a JSON object whose keys are column names. A missing, null or non-finite value gives an empty
  /// cell.
  void add(const nlohmann::json& row);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::vector<std::string> columns_;
  std::string text_;
};

}  // namespace geobound
