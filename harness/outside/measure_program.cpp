#include "geobound/harness/outside/measure_program.hpp"

#include <fmt/format.h>

#include "geobound/harness/outside/program_answers.hpp"
#include "geobound/harness/runner/isolation.hpp"
#include "geobound/harness/runner/measure.hpp"
#include "geobound/harness/runner/memory.hpp"
#include "geobound/harness/runner/scratch_folder.hpp"
#include "geobound/harness/runner/seeds.hpp"
#include "geobound/harness/runner/timing.hpp"

namespace geobound {
namespace {

/// One input of a case, loaded into the program. The constructor writes the files and sends the request "load".
///
/// Requires: the arguments outlive this object, and build() comes before query().
/// Throws: ProgramFailure.
class ProgramRun {
 public:
  ProgramRun(const Problem& problem, const ChildRequest& request, Dialogue& dialogue, Workers& workers)
      : problem_(problem), spec_(request.spec), request_(request), dialogue_(dialogue), workers_(workers) {
    const std::filesystem::path folder = std::filesystem::absolute(scratch_.path());
    workers_.run([&] { dataset_ = dataset_for(problem, spec_); });
    try {
      dataset_->write(folder);
    } catch (const InputError& error) {
      throw ProgramFailure(Status::kSkipped, std::string("the input cannot be passed on: ") + error.what());
    }
    // The program names objects as input.txt does, which may differ from the user's file, so we read that back.
    if (!dataset_->labels().empty() && !problem.is_one_shot()) {
      dataset_ = problem.read({folder / "input.txt", folder / "queries.txt", {}, {}});
    }
    dialogue_.ask(fmt::format("load {} {} {} {}", problem.name, spec_.threads, spec_.seed, folder.string()));
  }

  /// Checks 64 queries too, so that a program that fails in a later phase is not ranked for a build that nobody saw.
  Measurement build(bool timed) {
    Measurement measurement = whole_run(Phase::kBuild, timed);
    if (const std::size_t queries = std::min<std::size_t>(dataset_->query_count(), 64); queries > 0) {
      ask(Phase::kReport, 1, queries);
      check_program_queries(dialogue_, *dataset_, queries, spec_.effort.oracle_tests, workers_, measurement);
      measurement.k.reset();
    }
    if (measurement.status == Status::kWrong) throw ProgramFailure(Status::kWrong, measurement.note);
    return with_memory(measurement);
  }

  Measurement solve(Phase phase, bool timed) {
    Measurement measurement = whole_run(phase, timed);
    check_program_solution(dialogue_, problem_, *dataset_, spec_.effort.oracle_tests, scratch_.path(), workers_,
                           measurement);
    if (measurement.operations) measurement.counted_k = measurement.k;
    return with_memory(measurement);
  }

  Measurement query(Phase phase, bool timed) {
    if (dataset_->query_count() == 0) throw ProgramFailure(Status::kSkipped, "there are no queries");
    Measurement measurement;
    measurement.phase = phase;
    const std::size_t most = most_queries(phase);
    if (ask(phase, 1, std::min(most, kFirstBatch)).operations) count_operations(most, measurement);
    if (timed && measurement.status == Status::kOk) {
      const auto [queries, seconds] = choose_batch(phase, most);
      measurement.queries = queries;
      time_requests(seconds, measurement);
      check_program_queries(dialogue_, *dataset_, queries, spec_.effort.oracle_tests, workers_, measurement);
    }
    return with_memory(measurement);
  }

 private:
  static constexpr std::size_t kFirstBatch = 16;

  Reply ask(Phase phase, std::size_t times, std::size_t queries) {
    const Reply reply = dialogue_.ask(fmt::format("{} {} {}", name_of(phase), times, queries));
    if (request_.program->reports_operations && !reply.operations)
      throw dialogue_.nonsense("it lacks the operations=N that the suite promises");
    if (request_.program->reports_bytes && !reply.bytes && queries == 0)
      throw dialogue_.nonsense("it lacks the bytes=N that the suite promises");
    return reply;
  }

  void time_requests(double warm_up, Measurement& measurement) {
    const auto work = [&](std::size_t times) { ask(measurement.phase, times, measurement.queries.value_or(0)); };
    time_elsewhere(spec_, request_.limits, warm_up, work, measurement);
  }

  /// A build, or the solving of a one-shot problem. The first run gives the counts, and serves as the warm-up.
  Measurement whole_run(Phase phase, bool timed) {
    Measurement measurement;
    measurement.phase = phase;
    Reply reply;
    double warm_up = seconds_of([&] { reply = ask(phase, 1, 0); });
    measurement.operations = reply.operations;
    bytes_ = reply.bytes;
    if (!timed) return measurement;
    // A first run can be far slower than the rest, as when it imports a library, and would give too few loops.
    if (warm_up < 1) warm_up = seconds_of([&] { ask(phase, 1, 0); });
    time_requests(warm_up, measurement);
    return measurement;
  }

  /// The answers travel as text, so a batch is limited to a few million ids. The oracle tells how long they are.
  [[nodiscard]] std::size_t most_queries(Phase phase) const {
    if (phase == Phase::kCount) return dataset_->query_count();
    const std::size_t sample = std::min(dataset_->query_count(), kFirstBatch);
    std::size_t ids = 1;
    for (std::size_t query = 0; query < sample; ++query) ids += dataset_->expected(query).size();
    const std::size_t most_ids = std::min<std::size_t>(request_.limits.bytes / 256, 1 << 22);
    return std::clamp<std::size_t>(most_ids * sample / ids, 1, dataset_->query_count());
  }

  /// Grows the batch until it runs for about effort.min_seconds. Returns its size and its seconds.
  std::pair<std::size_t, double> choose_batch(Phase phase, std::size_t most) {
    for (std::size_t size = std::min(most, kFirstBatch);;) {
      const double seconds = seconds_of([&] { ask(phase, 1, size); });
      const double growth = std::min(8.0, 1.5 * spec_.effort.min_seconds / seconds);
      if (growth < 1.5 || size == most) return {size, seconds};
      size = std::min(most, static_cast<std::size_t>(static_cast<double>(size) * growth));
    }
  }

  /// Records the operations that the program tells. The batch grows by its count and not by the clock, so the result is
  /// the same in every run.
  void count_operations(std::size_t most, Measurement& measurement) {
    most = std::min<std::size_t>(most, 16'384);
    std::size_t size = std::min(most, kFirstBatch);
    const auto operations_of_batch = [&] { return ask(measurement.phase, 1, size).operations.value_or(0); };
    double operations = operations_of_batch();
    while (size < most && 4 * operations < spec_.effort.counted_operations) {
      size = std::min(most, 4 * size);
      operations = operations_of_batch();
    }
    check_program_queries(dialogue_, *dataset_, size, 0, workers_, measurement);
    measurement.operations = operations / static_cast<double>(size);
    measurement.counted_queries = size;
    measurement.counted_k = measurement.k;
  }

  [[nodiscard]] Measurement with_memory(Measurement measurement) const {
    measurement.bytes = bytes_;
    if (const std::size_t bytes = dialogue_.resident_bytes(); bytes > 0) measurement.peak_bytes = bytes;
    return measurement;
  }

  const Problem& problem_;
  const Case& spec_;
  const ChildRequest& request_;
  Dialogue& dialogue_;
  Workers& workers_;
  ScratchFolder scratch_;
  std::unique_ptr<Dataset> dataset_;
  std::optional<std::size_t> bytes_;
};

Measurement failed_phase(Phase phase, const ProgramFailure& failure) {
  Measurement measurement;
  measurement.phase = phase;
  measurement.status = failure.status;
  measurement.note = failure.what();
  return measurement;
}

/// Loads one input, and delivers a measurement for each phase. A phase that the program skips does not stop the rest.
void run_phases(const Problem& problem, const ChildRequest& request, Dialogue& dialogue, bool timed,
                FunctionRef<const Measurement&> deliver) {
  const std::vector<Phase>& phases = request.spec.phases;
  Workers workers(request.spec.threads, Runtime::kTbb);
  ProgramRun run(problem, request, dialogue, workers);
  if (!problem.is_one_shot()) {
    const bool is_wanted = phases.front() == Phase::kBuild;
    const Measurement build = run.build(timed && is_wanted);
    if (is_wanted) deliver(build);
  }
  for (const Phase phase : phases) {
    if (phase == Phase::kBuild) continue;
    try {
      deliver(problem.is_one_shot() ? run.solve(phase, timed) : run.query(phase, timed));
    } catch (const ProgramFailure& failure) {
      if (failure.status != Status::kSkipped) throw;
      deliver(failed_phase(phase, failure));
    }
  }
}

}  // namespace

void serve_outside_case(const Registry& registry) {
  const ChildRequest request = read_child_request();
  const Case& spec = request.spec;
  const Problem& problem = registry.problem(spec.problem);
  Dialogue dialogue(request.program.value(), request.limits);
  const MemoryGuard guard(request.limits.bytes);  // It starts a thread, so it comes after the fork.
  std::size_t delivered = 0;
  try {
    // As for our own structures, a claim's counts at small n are averaged over several inputs.
    std::vector<Measurement> others;
    for (int instance = 1; instance < spec.effort.instances; ++instance) {
      ChildRequest other = request;
      other.spec.seed += static_cast<std::uint64_t>(instance) * kSeedStep;
      other.spec.queries = std::min(spec.queries, queries_per_instance(spec));
      run_phases(problem, other, dialogue, false, [&](const Measurement& counts) { others.push_back(counts); });
    }
    run_phases(problem, request, dialogue, true, [&](const Measurement& measurement) {
      print_measurement(combined(measurement, others));
      ++delivered;
    });
  } catch (const ProgramFailure& failure) {
    for (const Phase phase : std::span(spec.phases).subspan(delivered)) print_measurement(failed_phase(phase, failure));
  }
}

}  // namespace geobound
