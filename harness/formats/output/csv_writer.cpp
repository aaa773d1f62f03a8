#include "geobound/harness/formats/output/csv_writer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace geobound {
namespace {

std::string cell(const nlohmann::json& value) {
  if (value.is_null()) return "";
  if (value.is_number_float()) return std::isfinite(value.get<double>()) ? fmt::format("{}", value.get<double>()) : "";
  if (!value.is_string()) return value.dump();
  std::string text = value;
  // A spreadsheet would run text that starts with =, +, - or @ as a formula. A leading apostrophe prevents that.
  if (text.find_first_of("=+-@") == 0) text.insert(0, 1, '\'');
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  std::string escaped = "\"";
  for (const char c : text) escaped.append(c == '"' ? 2 : 1, c);
  return escaped + '"';
}

}  // namespace

CsvWriter::CsvWriter(std::vector<std::string> columns)
    : columns_(std::move(columns)), text_(fmt::format("{}\n", fmt::join(columns_, ","))) {}

void CsvWriter::add(const nlohmann::json& row) {
  for (const std::string& column : columns_) {
    if (const auto found = row.find(column); found != row.end()) text_ += cell(*found);
    text_ += &column == &columns_.back() ? '\n' : ',';
  }
}

}  // namespace geobound
