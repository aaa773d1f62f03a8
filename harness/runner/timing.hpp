/// Repeated timing on the wall clock, through Google Benchmark.
#pragma once

#include <chrono>
#include <optional>

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/model/case.hpp"

namespace geobound {

double seconds_of(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Times `work`, which has already been run once and took `warm_up_seconds`. Stores the median, minimum and maximum of
/// the repetitions in `measurement`, and their coefficient of variation (standard deviation / mean) as the spread.
/// Quick work is looped until a repetition lasts about effort.min_seconds, and slow work gets fewer repetitions.
/// `reset` runs before each call of `work`, and is not timed.
void time_repeatedly(const Case& spec, const Limits& limits, double warm_up_seconds, FunctionRef<> work,
                     std::optional<FunctionRef<>> reset, Measurement& measurement);

/// The same for work that another process does. work(times) has it done that many times in one call, so that the cost
/// of asking is spread over them all.
void time_elsewhere(const Case& spec, const Limits& limits, double warm_up_seconds, FunctionRef<std::size_t> work,
                    Measurement& measurement);

}  // namespace geobound
