#include "geobound/harness/runner/measure_solve.hpp"

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/runner/memory.hpp"
#include "geobound/harness/runner/timing.hpp"

namespace geobound {

Measurement count_solve(const Structure& structure, const Dataset& dataset, const Case& spec, Phase phase) {
  Measurement measurement;
  measurement.phase = phase;
  if (!structure.counts_operations) return measurement;
  const BuildOptions options{spec.seed, phase == Phase::kCount ? Output::kCounted : Output::kDropped};
  OperationCounter ops;
  std::unique_ptr<Index> index;
  const std::size_t peak =
      peak_buffer_bytes([&] { Workers(1).run([&] { index = structure.build(dataset, options, &ops); }); });
  measurement.bytes = index->bytes().value_or(peak);
  measurement.operations = static_cast<double>(ops.work());
  measurement.span = ops.span();
  measurement.counted_k = dynamic_cast<const Solution&>(*index).output_size();
  if (spec.for_claim) measurement.shape = index->shape();
  return measurement;
}

Measurement measure_solve(const Structure& structure, const Dataset& dataset, const Case& spec, Phase phase,
                          const Limits& limits, Workers& workers) {
  const BuildOptions options{spec.seed, phase == Phase::kCount ? Output::kCounted : Output::kKept};
  std::unique_ptr<Index> index;
  const auto solve = [&] { workers.run([&] { index = structure.build(dataset, options, nullptr); }); };
  const auto forget = [&] { index.reset(); };
  // The warm-up comes before the counted run, which does not keep its answer. If the answer is too large for memory,
  // the case thus fails at once, and not after a long count.
  const double warm_up = seconds_of(solve);
  forget();
  Measurement measurement = count_solve(structure, dataset, spec, phase);
  time_repeatedly(spec, limits, warm_up, solve, forget, measurement);
  measurement.peak_bytes = peak_resident_bytes();

  const auto& solution = dynamic_cast<const Solution&>(*index);
  const Solution::Check check = solution.check(spec.effort.oracle_tests, workers);
  measurement.k = solution.output_size();
  measurement.checked = check.checked;
  measurement.note = check.fault;
  if (!check.fault.empty()) measurement.status = Status::kWrong;
  return measurement;
}

}  // namespace geobound
