#include "geobound/harness/runner/measure.hpp"

#include <algorithm>

#include "geobound/harness/runner/checker.hpp"
#include "geobound/harness/runner/measure_solve.hpp"
#include "geobound/harness/runner/memory.hpp"
#include "geobound/harness/runner/query_batch.hpp"
#include "geobound/harness/runner/query_tally.hpp"
#include "geobound/harness/runner/seeds.hpp"
#include "geobound/harness/runner/timing.hpp"

namespace geobound {
namespace {

double mean(std::size_t total, std::size_t count) { return static_cast<double>(total) / static_cast<double>(count); }

/// One structure on one input, with a method for each kind of measurement. The constructor generates or reads the
/// input.
///
/// Requires: build() is called before spot_check(), query() or count_only(), and `workers` outlives this object.
/// Throws: InputError for a bad input file, and whatever the structure throws, such as LimitExceeded.
class CaseRun {
 public:
  CaseRun(const Problem& problem, const Case& spec, const Limits& limits, Workers& workers)
      : spec_(spec), limits_(limits), structure_(problem.configured(spec.structure)), workers_(workers) {
    workers_.run([&] { dataset_ = dataset_for(problem, spec); });
  }

  /// Builds the structure. The first build counts operations and bytes, and serves as the warm-up. If `timed` is set,
  /// further builds are then timed without counting.
  Measurement build(bool timed) {
    Measurement measurement;
    OperationCounter ops;
    const auto construct = [&](OperationCounter* counter) {
      workers_.run([&] { index_ = structure_.build(*dataset_, {.seed = spec_.seed}, counter); });
    };
    const std::size_t heap_before = heap_bytes();
    const double warm_up = seconds_of([&] { construct(&ops); });
    const std::size_t heap_after = heap_bytes();
    bytes_ = index_->bytes().value_or(heap_after - std::min(heap_before, heap_after));
    if (structure_.counts_operations) {
      measurement.operations = static_cast<double>(ops.work());
      measurement.span = ops.span();
    }
    if (spec_.for_claim) measurement.shape = index_->shape();
    const auto destroy = [&] { index_.reset(); };
    if (timed) time_repeatedly(spec_, limits_, warm_up, [&] { construct(nullptr); }, destroy, measurement);
    return with_memory(measurement);
  }

  /// Checks the first 64 queries. A case that measures only the build needs this, or a wrong structure could be ranked.
  void spot_check(Measurement& build) {
    QueryBatch batch(*index_, false);
    batch.run(0, std::min<std::size_t>(dataset_->query_count(), 64), workers_);
    check_reports(*dataset_, batch.answers(), spec_.effort.oracle_tests, workers_, build);
  }

  Measurement query(Phase phase) {
    Measurement measurement;
    measurement.phase = phase;
    if (dataset_->query_count() == 0) {
      measurement.status = Status::kSkipped;
      measurement.note = "there are no queries";
      return measurement;
    }
    const bool counting = phase == Phase::kCount;
    QueryBatch batch(*index_, counting);
    const std::size_t size = choose_batch_size(batch, counting);
    const auto run = [&] { batch.run(0, size, workers_); };
    measurement.queries = size;
    time_repeatedly(spec_, limits_, seconds_of(run), run, std::nullopt, measurement);
    measurement.k = mean(batch.output_size(), size);
    if (counting) {
      check_counts(*dataset_, batch.counts(), spec_.effort.oracle_tests, workers_, measurement);
    } else {
      check_reports(*dataset_, batch.answers(), spec_.effort.oracle_tests, workers_, measurement);
    }
    if (!spec_.for_claim) measure_latency(measurement);
    if (structure_.counts_operations) count_operations(measurement);
    return with_memory(measurement);
  }

  /// Only the operations of a query phase, with no timing.
  Measurement count_only(Phase phase) {
    Measurement measurement;
    measurement.phase = phase;
    count_operations(measurement);
    return with_memory(measurement);
  }

  Measurement solve(Phase phase, bool timed) {
    return timed ? measure_solve(structure_, *dataset_, spec_, phase, limits_, workers_)
                 : count_solve(structure_, *dataset_, spec_, phase);
  }

  std::vector<Measurement> other_seeds() {
    return spec_.effort.seeds > 1 ? sample_seeds(structure_, *dataset_, spec_, workers_) : std::vector<Measurement>{};
  }

 private:
  /// Grows the batch until it runs for about effort.min_seconds, uses all queries, or has answers that fill a sixteenth
  /// of the memory limit (at most 256 MB).
  std::size_t choose_batch_size(QueryBatch& batch, bool counting) {
    const double most_ids = static_cast<double>(std::min(limits_.bytes / 16, std::size_t{256} << 20)) / sizeof(Id);
    if (index_->is_offline()) return offline_batch_size(counting ? kInfinity : most_ids);
    std::size_t size = std::min<std::size_t>(dataset_->query_count(), spec_.threads);
    batch.run(0, size, workers_);  // Starts the threads.
    while (true) {
      const double seconds = seconds_of([&] { batch.run(0, size, workers_); });
      double growth = std::min(8.0, 1.5 * spec_.effort.min_seconds / seconds);
      if (!counting) growth = std::min(growth, most_ids / static_cast<double>(batch.output_size() + 1));
      const auto larger =
          std::min(dataset_->query_count(), static_cast<std::size_t>(static_cast<double>(size) * growth));
      if (growth < 1.5 || larger <= size) return size;
      size = larger;
    }
  }

  /// An offline structure sweeps over all objects however few the queries are. Its batch therefore takes all queries,
  /// or as many as return about `most_ids` ids.
  std::size_t offline_batch_size(double most_ids) {
    QueryBatch counts(*index_, true);
    counts.run(0, dataset_->query_count(), workers_);
    std::size_t size = 0;
    for (double ids = 0; size < dataset_->query_count() && ids <= most_ids; ++size)
      ids += static_cast<double>(counts.counts()[size]);
    return size;
  }

  void answer_alone(Phase phase, std::size_t query) {
    std::size_t count = 0;
    if (phase == Phase::kCount) return index_->count(query, {&count, 1}, nullptr);
    answers_.clear();
    index_->report(query, query + 1, answers_, nullptr);
  }

  /// Times single queries, and records their median and 99th percentile. The queries are taken from the end of the
  /// list, because the timed batches start at the front and have left the data of those queries in the cache.
  void measure_latency(Measurement& measurement) {
    constexpr std::size_t kMostQueries = 10'000;
    std::vector<double> latencies;
    double total = 0;
    for (std::size_t end = dataset_->query_count(); end > 0 && latencies.size() < kMostQueries; --end) {
      latencies.push_back(seconds_of([&] { answer_alone(measurement.phase, end - 1); }));
      total += latencies.back();
      if (total > spec_.effort.min_seconds) break;
    }
    std::ranges::sort(latencies);
    measurement.latency_p50 = latencies[latencies.size() / 2];
    if (latencies.size() >= 100) measurement.latency_p99 = latencies[latencies.size() * 99 / 100];
  }

  void count_operations(Measurement& measurement) {
    std::size_t most =
        spec_.for_claim ? dataset_->query_count() : std::min<std::size_t>(dataset_->query_count(), 16'384);
    if (index_->is_offline()) most = measurement.queries.value_or(dataset_->query_count());
    const QueryTally tally = tally_queries(*index_, measurement.phase, most, spec_.effort.counted_operations, workers_);
    measurement.operations = mean(tally.operations, tally.queries);
    measurement.counted_queries = tally.queries;
    measurement.counted_k = mean(tally.output, tally.queries);
  }

  [[nodiscard]] Measurement with_memory(Measurement measurement) const {
    measurement.bytes = bytes_;
    measurement.peak_bytes = peak_resident_bytes();
    return measurement;
  }

  Case spec_;
  Limits limits_;
  Structure structure_;
  Workers& workers_;
  std::unique_ptr<Dataset> dataset_;
  std::unique_ptr<Index> index_;
  std::size_t bytes_ = 0;
  AnswerList answers_;
};

std::vector<Measurement> count_instance(const Problem& problem, const Case& spec, const Limits& limits,
                                        Workers& workers) {
  std::vector<Measurement> counts;
  CaseRun run(problem, spec, limits, workers);
  if (!problem.is_one_shot()) run.spot_check(counts.emplace_back(run.build(false)));
  for (const Phase phase : spec.phases) {
    if (phase != Phase::kBuild)
      counts.push_back(problem.is_one_shot() ? run.solve(phase, false) : run.count_only(phase));
  }
  return counts;
}

/// An instance is an input generated with a seed of its own. This counts operations and bytes, for all phases, on each
/// instance except the first, which measure_case() handles.
std::vector<Measurement> count_other_instances(const Problem& problem, Case spec, const Limits& limits) {
  // Queries use TBB here, as builds do. Nothing is timed, and a switch to OpenMP's threads and back would take longer
  // than a small instance does.
  Workers workers(spec.threads, Runtime::kTbb);
  // An offline structure keeps all queries on each instance, because its cost per query depends on their number.
  if (!problem.structure(spec.structure).offline) spec.queries = queries_per_instance(spec);
  std::vector<std::vector<Measurement>> counts(spec.effort.instances - 1);
  // At most four instances run at once, to save memory. One-shot runs go one at a time, because their peak memory is
  // measured for the whole process.
  const std::size_t lanes = problem.is_one_shot() ? 1 : std::min(spec.threads, 4);
  const auto count_lane = [&](std::size_t lane) {
    for (std::size_t i = lane; i < counts.size(); i += lanes) {
      Case instance = spec;
      instance.seed += (i + 1) * kSeedStep;
      counts[i] = count_instance(problem, instance, limits, workers);
    }
  };
  lanes == 1 ? count_lane(0) : workers.share_out(lanes, count_lane);
  std::vector<Measurement> all;
  for (const auto& phases : counts) all.insert(all.end(), phases.begin(), phases.end());
  return all;
}

}  // namespace

std::unique_ptr<Dataset> dataset_for(const Problem& problem, const Case& spec) {
  if (!spec.files.input.empty()) return problem.read(spec.files);
  return problem.workload(spec.workload).generate({spec.n, spec.queries, spec.k.value_or(0), spec.seed});
}

std::size_t queries_per_instance(const Case& spec) {
  return std::max<std::size_t>(512, 2 * spec.queries / spec.effort.instances);
}

Measurement combined(Measurement first, std::span<const Measurement> others) {
  double instances = 1;
  std::size_t total_bytes = first.bytes.value_or(0);
  for (const Measurement& other : others) {
    if (other.phase != first.phase) continue;
    if (other.status != Status::kOk) std::tie(first.status, first.note) = std::tie(other.status, other.note);
    if (!other.samples.empty()) {
      first.samples = other.samples;
      continue;
    }
    ++instances;
    total_bytes += other.bytes.value_or(0);
    for (const auto field : {&Measurement::operations, &Measurement::counted_k}) {
      if (std::optional<double>& average = first.*field)
        *average += ((other.*field).value_or(0) - *average) / instances;
    }
    for (const auto& [name, value] : other.shape) first.shape[name] = std::max(first.shape[name], value);
  }
  if (first.bytes) first.bytes = total_bytes / static_cast<std::size_t>(instances);
  return first;
}

void measure_case(const Registry& registry, const Case& spec, const Limits& limits,
                  FunctionRef<const Measurement&> deliver) {
  const Problem& problem = registry.problem(spec.problem);
  std::vector<Measurement> others = count_other_instances(problem, spec, limits);
  Workers workers(spec.threads, spec.runtime);
  CaseRun run(problem, spec, limits, workers);
  std::ranges::move(run.other_seeds(), std::back_inserter(others));
  if (problem.is_one_shot()) {
    for (const Phase phase : spec.phases) deliver(combined(run.solve(phase, true), others));
    return;
  }
  const bool time_build = spec.phases.front() == Phase::kBuild;
  Measurement build = run.build(time_build);
  if (time_build) {
    if (spec.phases.size() == 1) run.spot_check(build);
    deliver(combined(build, others));
  }
  for (const Phase phase : spec.phases) {
    if (phase != Phase::kBuild) deliver(combined(run.query(phase), others));
  }
}

}  // namespace geobound
