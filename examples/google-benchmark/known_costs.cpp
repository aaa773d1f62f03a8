/// Two algorithms whose costs are known, timed by Google Benchmark with its own complexity fit. docs/fit.md sets that
/// fit beside the one of `geobound fit`.
#include <benchmark/benchmark.h>

#include <cstdint>

namespace {

/// Counts the divisors of n up to its square root: sqrt n steps.
void trial_division(benchmark::State& state) {
  const std::int64_t n = state.range(0);
  while (state.KeepRunning()) {
    int divisors = 0;
    for (std::int64_t d = 1; d * d <= n; ++d) divisors += n % d == 0 ? 1 : 0;
    benchmark::DoNotOptimize(divisors);
  }
  state.SetComplexityN(n);
}

/// Computes a checksum of the comparators in Batcher's bitonic sorting network: n log² n steps. It sorts no array, so
/// that no cache has a part in the time.
void bitonic_network(benchmark::State& state) {
  const auto n = static_cast<std::uint64_t>(state.range(0));
  while (state.KeepRunning()) {
    std::uint64_t checksum = 1;
    for (std::uint64_t block = 2; block <= n; block *= 2) {
      for (std::uint64_t distance = block / 2; distance > 0; distance /= 2) {
        for (std::uint64_t wire = 0; wire < n; ++wire) checksum = (checksum ^ wire ^ distance) * 0x100000001B3;
      }
    }
    benchmark::DoNotOptimize(checksum);
  }
  state.SetComplexityN(state.range(0));
}

}  // namespace

BENCHMARK(trial_division)->RangeMultiplier(2)->Range(1 << 10, 1 << 28)->Complexity();
BENCHMARK(bitonic_network)->RangeMultiplier(2)->Range(1 << 4, 1 << 18)->Complexity();
BENCHMARK_MAIN();
