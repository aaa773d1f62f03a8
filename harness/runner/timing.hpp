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

/// Times `work`, which has been run once and took `warm_up_seconds`, and fills in the times of the measurement.
/// Quick work is looped to fill a repetition; slow work gets fewer repetitions. `reset` runs before each call, untimed.
void time_repeatedly(const Case& spec, const Limits& limits, double warm_up_seconds, FunctionRef<> work,
                     std::optional<FunctionRef<>> reset, Measurement& measurement);

}  // namespace geobound
