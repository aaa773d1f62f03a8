#include "geobound/harness/fit/series.hpp"

#include <fmt/format.h>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

CostSeries& SeriesCollector::operator[](const std::string& name) {
  const auto [found, is_new] = positions_.emplace(name, series_.size());
  if (is_new) series_.push_back({name});
  return series_[found->second];
}

void SeriesCollector::add(const std::string& name, double size, double cost, const std::string& place) {
  CostSeries& series = (*this)[name];
  if (size < 2) return leave_out(place, "the size is below 2");
  if (cost == 0) return leave_out(place, "the cost is 0");
  series.costs[size].push_back(cost);
}

void SeriesCollector::leave_out(const std::string& place, const std::string& cause) {
  ++omissions_.emplace(cause, Omission{place}).first->second.count;
}

std::vector<CostSeries> SeriesCollector::finish() {
  for (const auto& [cause, omission] : omissions_) {
    const std::string others = omission.count > 1 ? fmt::format(", with {} more like it", omission.count - 1) : "";
    warn(fmt::format("{}: {}; left out{}", omission.first_place, cause, others));
  }
  return std::move(series_);
}

std::vector<CostSeries> read_series(const std::string& path, const SeriesChoice& choice) {
  if (std::filesystem::is_directory(path)) return read_folder_series(path, choice);
  LineReader lines(path);
  if (!lines.next_record()) throw lines.error("the file is empty");
  const bool is_json = trimmed(lines.line()).starts_with('{') || lines.has_extension(".json");
  lines.put_back();
  return is_json ? read_benchmark_series(lines, choice) : read_table_series(lines, choice);
}

}  // namespace geobound
