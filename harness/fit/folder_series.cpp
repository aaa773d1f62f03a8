/// Reads series from a results folder: the sweeps of its claims, and its benchmarks over n.
#include <set>

#include "geobound/harness/fit/series.hpp"
#include "geobound/harness/formats/tables/csv_reader.hpp"

namespace geobound {
namespace {

std::string sweep_name(const CsvRow& row) {
  const std::string variable = row.text("variable");
  return row.text("claim") + "/" + row.text("workload") + (variable == "n" ? "" : "/" + variable);
}

/// A sweep has the cost that its claim is about, and perhaps a time. Limits and tails have no growth to fit.
void add_claim_sweeps(const std::filesystem::path& folder, const std::string& cost, SeriesCollector& collector) {
  std::map<std::string, std::string> metrics;
  read_csv(folder / "claims.csv", {"claim", "metric"},
           [&](const CsvRow& row) { metrics[row.text("claim")] = row.text("metric"); });
  std::set<std::string> growing;
  read_csv(folder / "claim_sweeps.csv", {"claim", "workload", "variable", "form"}, [&](const CsvRow& row) {
    if (row.text("form") == "growth") growing.insert(sweep_name(row));
  });
  const std::filesystem::path points = folder / "claim_points.csv";
  read_csv(points, {"claim", "workload", "variable", "x", "cost"}, [&](const CsvRow& row) {
    const std::string name = sweep_name(row);
    const std::string unit = cost == "seconds" ? cost : metrics[row.text("claim")];
    const std::optional<double> value = row.amount(cost == "seconds" ? "seconds" : "cost");
    if (!growing.contains(name) || !unit.starts_with(cost) || !value) return;
    collector.add(name, row.amount("x").value_or(0), *value, points);
    collector[name].variable = row.text("variable");
    collector[name].unit = unit;
  });
}

/// The rows of a series differ only in n and in the seed.
std::string bench_name(const CsvRow& row) {
  std::string name = row.text("problem");
  for (const char* column : {"structure", "workload", "phase"}) name += "/" + row.text(column);
  if (!row.text("requested_k").empty()) name += "/k:" + row.text("requested_k");
  if (row.text("threads") != "1") name += "/threads:" + row.text("threads");
  if (row.text("runtime") == "tbb") name += "/tbb";
  return name;
}

void add_benchmarks(const std::filesystem::path& file, const std::string& cost, SeriesCollector& collector) {
  read_csv(file, {"problem", "structure", "workload", "phase", "n", "status", cost}, [&](const CsvRow& row) {
    const bool is_batch = row.amount("queries").value_or(0) > 0;
    if (row.text("purpose") == "claim" || row.text("status") == "skipped" || (cost == "bytes" && is_batch)) return;
    if (row.text("status") != "ok") return collector.leave_out(file, "a case has the status " + row.text("status"));
    const std::optional<double> value = row.amount(cost);
    if (!value) return collector.leave_out(file, "a case has no " + cost + " (see --cost)");
    // Counts can be compared between types of machine, but times cannot.
    const bool is_time = cost == "seconds";
    const std::string name =
        bench_name(row) + (is_time && !row.text("machine").empty() ? "/" + row.text("machine") : "");
    collector.add(name, row.amount("n").value_or(0), *value / (is_time && is_batch ? *row.amount("queries") : 1), file);
    collector[name].unit = cost;
  });
}

}  // namespace

std::vector<CostSeries> read_folder_series(const std::filesystem::path& folder, const SeriesChoice& choice) {
  if (!choice.size.empty() || !choice.series.empty())
    throw InputError("a results folder has its own sizes and series, so it takes no --size and no --series");
  const std::string cost = choice.costs.empty() ? "" : choice.costs.front();
  if (choice.costs.size() > 1 || (!cost.empty() && cost != "operations" && cost != "seconds" && cost != "bytes"))
    throw InputError("--cost: for a results folder, choose one of operations, seconds and bytes");
  if (!exists(folder / "results.csv"))
    throw InputError(folder.string() + ": is no results folder: it has no results.csv");
  SeriesCollector collector;
  if (exists(folder / "claims.csv")) add_claim_sweeps(folder, cost, collector);
  add_benchmarks(folder / "results.csv", cost.empty() ? "operations" : cost, collector);
  std::vector<CostSeries> all = collector.finish();
  for (CostSeries& series : all) series.is_counted = cost != "seconds";
  // Most benchmarks run at one or two sizes, and would bury the sweeps.
  const auto is_short = [](const CostSeries& series) { return series.costs.size() < 3; };
  if (!std::ranges::all_of(all, is_short)) {
    const std::size_t count = std::erase_if(all, is_short);
    if (count > 0)
      warn(folder.string() + ": left out " + std::to_string(count) + " series with fewer than three sizes");
  }
  return all;
}

}  // namespace geobound
