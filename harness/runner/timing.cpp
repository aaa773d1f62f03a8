#include "geobound/harness/runner/timing.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "geobound/harness/runner/case_json.hpp"

namespace geobound {
namespace {

Json run_registered_benchmark() {
  std::stringstream text;
  benchmark::JSONReporter reporter;
  reporter.SetOutputStream(&text);
  reporter.SetErrorStream(&text);
  benchmark::RunSpecifiedBenchmarks(&reporter, ".");
  benchmark::ClearRegisteredBenchmarks();
  return Json::parse(text).at("benchmarks");
}

/// repeat(state, loops, batch) runs one repetition: the work `loops` times, which counts as `batch` iterations each
/// time. Returns Google Benchmark's records.
Json time_repetitions(const Case& spec, const Limits& limits, double warm_up_seconds,
                      FunctionRef<benchmark::State&, std::int64_t, std::int64_t> repeat, Measurement& measurement) {
  const double once = std::max(warm_up_seconds, 1e-7);
  const double budget = std::min(limits.seconds / 8, 4.0 * spec.effort.repetitions);
  const auto repetitions = static_cast<int>(std::clamp<double>(budget / once, 1, spec.effort.repetitions));
  const auto loops = static_cast<std::int64_t>(std::clamp(spec.effort.min_seconds / once, 1.0, 1e4));
  // An iteration is one query, so that runs with different batch sizes can be compared.
  const auto batch = static_cast<std::int64_t>(measurement.queries.value_or(1));

  const auto body = [&](benchmark::State& state) { repeat(state, loops, batch); };
  benchmark::ClearRegisteredBenchmarks();  // One is left if earlier work threw an exception.
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns what it registers
  benchmark::RegisterBenchmark("case", body)
      ->Iterations(loops * batch)
      ->Repetitions(repetitions)
      ->MeasureProcessCPUTime()
      ->UseRealTime()
      ->Unit(benchmark::kNanosecond);
  Json records = run_registered_benchmark();

  const std::string name = spec.id() + "/" + name_of(measurement.phase);
  std::vector<double> seconds;
  for (Json& record : records) {
    const std::string aggregate = record.value("aggregate_name", "");
    record["run_name"] = name;
    record["name"] = aggregate.empty() ? name : std::string(name).append("_").append(aggregate);
    if (aggregate.empty()) seconds.push_back(record.at("real_time").get<double>() * 1e-9 * static_cast<double>(batch));
    if (aggregate == "cv") measurement.spread = record.at("real_time").get<double>();
  }
  std::ranges::sort(seconds);
  measurement.seconds = (seconds[seconds.size() / 2] + seconds[(seconds.size() - 1) / 2]) / 2;
  measurement.seconds_min = seconds.front();
  measurement.seconds_max = seconds.back();
  measurement.repetitions = seconds.size();
  return records;
}

}  // namespace

void time_repeatedly(const Case& spec, const Limits& limits, double warm_up_seconds, FunctionRef<> work,
                     std::optional<FunctionRef<>> reset, Measurement& measurement) {
  const auto repeat = [&](benchmark::State& state, std::int64_t /*loops*/, std::int64_t batch) {
    while (state.KeepRunningBatch(batch)) {
      if (reset) {
        state.PauseTiming();
        (*reset)();
        state.ResumeTiming();
      }
      work();
    }
  };
  measurement.benchmarks = dump(time_repetitions(spec, limits, warm_up_seconds, repeat, measurement));
}

void time_elsewhere(const Case& spec, const Limits& limits, double warm_up_seconds, FunctionRef<std::size_t> work,
                    Measurement& measurement) {
  const auto repeat = [&](benchmark::State& state, std::int64_t loops, std::int64_t batch) {
    while (state.KeepRunningBatch(loops * batch)) work(static_cast<std::size_t>(loops));
  };
  Json records = time_repetitions(spec, limits, warm_up_seconds, repeat, measurement);
  // The format needs a CPU time, and ours would be only that of waiting.
  for (Json& record : records) record["cpu_time"] = record.at("real_time");
  measurement.benchmarks = dump(records);
}

}  // namespace geobound
