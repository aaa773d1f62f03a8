/// Somebody's measurements of a cost at several sizes, and the readers that collect them from files.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

struct CostSeries {
  std::string name;
  /// For each size, its repetitions. Sizes are at least 2, and costs are above 0.
  std::map<double, std::vector<double>> costs{};
  std::string variable = "n";
  std::string unit{};        // What the cost is, such as the name of its column.
  std::string google_fit{};  // What Google Benchmark's own complexity fit said, such as "NlgN".
  bool is_counted = false;   // Whether the costs are known to be counts, which a repetition would not change.
};

/// What the user chose to read. An empty choice leaves it to the reader.
struct SeriesChoice {
  std::string size;                 // A column, or an argument of a benchmark.
  std::vector<std::string> costs;   // Columns, or fields of a benchmark.
  std::vector<std::string> series;  // The columns that tell the series apart.
};

/// Gathers measurements into series, in the order in which their names first occur.
class SeriesCollector {
 public:
  /// The series with this name, which is created if need be. The reference lasts until the next call.
  CostSeries& operator[](const std::string& name);

  /// Leaves out a size below 2 and a cost of 0, since the fit takes their logarithms.
  void add(const std::string& name, double size, double cost, const std::string& place);

  /// Notes that a measurement is not used. `place` is a file's name, with a line if there is one.
  void leave_out(const std::string& place, const std::string& cause);

  /// Warns once for each cause of leaving out, and returns the series.
  std::vector<CostSeries> finish();

 private:
  struct Omission {
    std::string first_place;
    std::size_t count = 0;
  };

  std::vector<CostSeries> series_;
  std::map<std::string, std::size_t> positions_;
  std::map<std::string, Omission> omissions_;
};

/// Reads a table, Google Benchmark's JSON or a results folder; "-" is standard input. Like the three readers below, it
/// throws InputError, with the file, the line and the cause, for anything that it does not understand.
std::vector<CostSeries> read_series(const std::string& path, const SeriesChoice& choice);

std::vector<CostSeries> read_table_series(LineReader& lines, const SeriesChoice& choice);
std::vector<CostSeries> read_benchmark_series(LineReader& lines, const SeriesChoice& choice);
std::vector<CostSeries> read_folder_series(const std::filesystem::path& folder, const SeriesChoice& choice);

}  // namespace geobound
