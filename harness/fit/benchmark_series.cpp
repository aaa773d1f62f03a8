/// Reads series from the JSON that Google Benchmark writes.
#include <fmt/format.h>

#include <cmath>
#include <set>

#include "geobound/harness/fit/benchmark_names.hpp"
#include "geobound/harness/fit/series.hpp"
#include "geobound/harness/formats/text/fields.hpp"
#include "geobound/harness/formats/text/json_scanner.hpp"

namespace geobound {
namespace {

/// One element of the array "benchmarks". Its methods throw InputError.
struct BenchmarkRecord {
  std::string place;  // The file and line.
  std::map<std::string, std::string> fields{};

  [[nodiscard]] std::string text(const std::string& key) const { return fields.contains(key) ? fields.at(key) : ""; }

  [[nodiscard]] double amount(const std::string& key) const {
    const double value = parse_number(text(key)).value_or(-1);
    if (std::isfinite(value) && value >= 0) return value;
    throw InputError(fmt::format("{}: {} is {}, not a number of at least 0", place, excerpt(key), excerpt(text(key))));
  }

  /// Such as "mean" or "BigO", and empty for a single run. Old versions say it only at the end of the name.
  [[nodiscard]] std::string aggregate() const {
    if (fields.contains("run_type")) return text("aggregate_name");
    for (const std::string name : {"mean", "median", "stddev", "cv", "BigO", "RMS"}) {
      if (text("name").ends_with("_" + name)) return std::string(name);
    }
    return "";
  }

  [[nodiscard]] std::string run_name() const {
    if (fields.contains("run_name")) return text("run_name");
    if (!fields.contains("name")) throw InputError(place + ": the benchmark has no name");
    const std::string name = text("name");
    const std::string suffix = "_" + aggregate();
    return suffix.size() > 1 && name.ends_with(suffix) ? name.substr(0, name.size() - suffix.size()) : name;
  }

  /// The time that Google Benchmark itself would fit.
  [[nodiscard]] std::string usual_cost() const {
    const std::string name = run_name() + "/";
    const bool is_real =
        name.find("/real_time/") != std::string::npos || name.find("/manual_time/") != std::string::npos;
    return is_real || !fields.contains("cpu_time") ? "real_time" : "cpu_time";
  }

  /// A counter as it stands, and a time in seconds.
  [[nodiscard]] double cost(const std::string& key) const {
    if (key != "real_time" && key != "cpu_time") return amount(key);
    for (const auto& [unit, seconds] : {std::pair("", 1e-9), {"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}}) {
      if (text("time_unit") == unit) return amount(key) * seconds;
    }
    throw InputError(place + ": the time unit " + excerpt(text("time_unit")) + " is none of ns, us, ms and s");
  }
};

struct BenchmarkFile {
  std::vector<BenchmarkRecord> records;
  std::set<std::string> keys;
};

BenchmarkFile read_benchmark_file(LineReader& lines) {
  BenchmarkFile file;
  JsonScanner json(lines);
  const auto read_record = [&] {
    json.peek();
    BenchmarkRecord record{fmt::format("{}:{}", lines.name(), json.line())};
    json.members([&](std::string_view key) {
      std::string& field = record.fields[std::string(key)];
      if (json.peek() == '{' || json.peek() == '[') return json.skip_value();
      field = json.scalar();
    });
    file.records.push_back(std::move(record));
  };
  // The outputs of several runs may follow each other.
  while (json.next_in_sequence()) {
    json.members([&](std::string_view key) {
      file.keys.emplace(key);
      key == "benchmarks" ? json.elements(read_record) : json.skip_value();
    });
  }
  if (!file.keys.contains("benchmarks"))
    throw InputError(lines.name(), 1, "this is not Google Benchmark's JSON, which has an array \"benchmarks\"");
  return file;
}

/// The repetitions of each run. Where only aggregates were kept, the median stands in for them, or else the mean.
std::vector<const BenchmarkRecord*> measured_records(const std::vector<BenchmarkRecord>& records,
                                                     SeriesCollector& collector) {
  std::map<std::string, std::set<std::string>> kinds;
  for (const BenchmarkRecord& record : records) kinds[record.run_name()].insert(record.aggregate());
  std::vector<const BenchmarkRecord*> measured;
  for (const BenchmarkRecord& record : records) {
    const std::set<std::string>& kept = kinds[record.run_name()];
    if (record.text("error_occurred") == "true") {
      collector.leave_out(record.place, "the run failed with " + excerpt(record.text("error_message")));
    } else if (record.text("skipped") == "true") {
      collector.leave_out(record.place, "the run was skipped with " + excerpt(record.text("skip_message")));
    } else if (record.aggregate() == (kept.contains("") ? "" : kept.contains("median") ? "median" : "mean")) {
      measured.push_back(&record);
    }
  }
  return measured;
}

void add_benchmark_costs(const BenchmarkRecord& record, const SizedRun& run, const SeriesChoice& choice,
                         SeriesCollector& collector) {
  if (!run.size) {
    return collector.leave_out(record.place, choice.size.empty() ? "the name holds no size, as BM_sort/1024 does"
                                                                 : "the name has no argument " + excerpt(choice.size));
  }
  for (const std::string& key : choice.costs.empty() ? std::vector{record.usual_cost()} : choice.costs) {
    if (!record.fields.contains(key)) {
      collector.leave_out(record.place, "the run has no " + excerpt(key));
      continue;
    }
    const std::string name = choice.costs.size() > 1 ? run.series + "/" + key : run.series;
    collector.add(name, *run.size, record.cost(key), record.place);
    collector[name].unit = key == "real_time" || key == "cpu_time" ? "seconds" : key;
  }
}

}  // namespace

std::vector<CostSeries> read_benchmark_series(LineReader& lines, const SeriesChoice& choice) {
  const BenchmarkFile file = read_benchmark_file(lines);
  // Our own results.json has this format too, but its times are those of whole batches, whose lengths vary.
  if (file.keys.contains("campaign") && file.keys.contains("format_version"))
    throw InputError(lines.name() + ": holds results of geobound; give their folder instead");
  if (!choice.series.empty()) throw InputError("--series: Google Benchmark's series are told apart by their names");

  SeriesCollector collector;
  const std::vector<const BenchmarkRecord*> measured = measured_records(file.records, collector);
  std::vector<NamedRun> runs;
  for (const BenchmarkRecord* record : measured) {
    runs.push_back({record->run_name()});
    if (record->fields.contains("complexity_n") && record->amount("complexity_n") > 0)
      runs.back().complexity_n = record->amount("complexity_n");
  }
  const std::vector<SizedRun> sized = find_sizes(runs, choice.size);
  for (std::size_t i = 0; i < sized.size(); ++i) add_benchmark_costs(*measured[i], sized[i], choice, collector);

  std::vector<CostSeries> all = collector.finish();
  for (const BenchmarkRecord& record : file.records) {
    if (!record.fields.contains("big_o")) continue;
    const auto series = std::ranges::find(all, record.run_name(), &CostSeries::name);
    if (series != all.end() && series->unit == "seconds") series->google_fit = record.text("big_o");
  }
  return all;
}

}  // namespace geobound
