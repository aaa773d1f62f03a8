/// Builds CSV text from rows of JSON values.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace geobound {

class CsvWriter {
 public:
  explicit CsvWriter(std::vector<std::string> columns);

  /// A key that the object lacks, or that is null, gives an empty cell.
  void add(const nlohmann::json& row);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::vector<std::string> columns_;
  std::string text_;
};

}  // namespace geobound
