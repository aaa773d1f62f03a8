#include "geobound/harness/runner/isolation.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <cstring>
#include <iostream>
#include <sstream>

#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/runner/case_json.hpp"
#include "geobound/harness/runner/measure.hpp"
#include "geobound/harness/runner/memory.hpp"
#include "geobound/harness/runner/process.hpp"
#include "geobound/harness/runner/scratch_folder.hpp"
#include "geobound/harness/runner/timing.hpp"

namespace geobound {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(OutsideProgram, name, problem, command, folder, reports_operations, reports_bytes)

namespace {

/// Starts each line that carries a measurement, so that anything else the child prints can be ignored.
constexpr std::string_view kMarker = "geobound-measurement ";

Outcome run_child(const std::string& program, const Case& spec, const Limits& limits, const OutsideProgram* outside) {
  const ScratchFolder scratch;
  Command command{.arguments = {program, "--simd", simd::active_target(), kChildCommand},
                  .environment = {{"TMPDIR", scratch.path()}},
                  .time_limit = limits.seconds};
  // Our own buffers use huge pages. For a fair race, this setting makes malloc, which the peers use, do so too.
  if (std::getenv("GLIBC_TUNABLES") == nullptr) command.environment["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1";
  Json request{{"case", spec}, {"limits", limits}};
  if (outside != nullptr) {
    request["program"] = *outside;
    command.arguments.back() = kOutsideChildCommand;
    // The child itself stops the program at the time limit, and needs a moment more to clean up and say so.
    command.time_limit = limits.seconds + 2;
  }
  // The request is sent as CBOR, a binary form of JSON, because JSON text cannot hold a file name that is not UTF-8.
  Json::to_cbor(request, command.input);
  return run_process(command);
}

std::vector<Measurement> parse_measurements(const std::string& output) {
  std::vector<Measurement> measurements;
  std::istringstream lines(output);
  // A last line with no line end was cut off by the child's death, and is ignored.
  for (std::string line; std::getline(lines, line) && !lines.eof();) {
    if (!line.starts_with(kMarker)) continue;
    const Json json = Json::parse(line.substr(kMarker.size()));
    measurements.push_back(json.get<Measurement>());
    measurements.back().benchmarks = json.at("benchmarks");
  }
  return measurements;
}

std::pair<Status, std::string> cause_of_death(const Outcome& outcome, const Limits& limits) {
  if (outcome.timed_out) return {Status::kTimeout, fmt::format("over the time limit of {} s", limits.seconds)};
  if (outcome.status == kExitOverLimit) return {Status::kMemory, outcome.last_error()};
  const std::string how =
      outcome.signal != 0 ? strsignal(outcome.signal) : fmt::format("exit status {}", outcome.status);
  return {Status::kCrashed, outcome.last_error().empty() ? how : how + ": " + outcome.last_error()};
}

/// If any phase gave a wrong answer, marks the successful phases as wrong too, so that none of their times is ranked.
void disqualify_if_wrong(std::vector<Measurement>& measurements) {
  const auto wrong = std::ranges::find(measurements, Status::kWrong, &Measurement::status);
  if (wrong == measurements.end()) return;
  const std::string note = name_of(wrong->phase) + " of " + wrong->note;
  for (Measurement& measurement : measurements) {
    if (measurement.status == Status::kOk) {
      measurement.status = Status::kWrong;
      measurement.note = note;
    }
    measurement.benchmarks = "[]";
  }
}

}  // namespace

std::vector<Measurement> measure_with(const std::string& program, const Case& spec, const Limits& limits,
                                      std::span<const OutsideProgram> programs) {
  std::vector<Measurement> measurements;
  Measurement missing;
  missing.status = Status::kSkipped;
  missing.note = spec.skip_reason;
  if (spec.skip_reason.empty()) {
    const Outcome outcome = run_child(program, spec, limits, find_program(programs, spec.problem, spec.structure));
    measurements = parse_measurements(outcome.output);
    std::tie(missing.status, missing.note) = cause_of_death(outcome, limits);
  }
  for (const Phase phase : spec.phases) {
    missing.phase = phase;
    if (std::ranges::count(measurements, phase, &Measurement::phase) == 0) measurements.push_back(missing);
  }
  disqualify_if_wrong(measurements);
  return measurements;
}

CaseResult run_isolated(const Registry& registry, const Case& spec, const Limits& limits,
                        std::span<const OutsideProgram> programs) {
  const Problem& problem = registry.problem(spec.problem);
  const Structure& structure = problem.structure(spec.structure);
  CaseResult result{spec, structure.info.kind, &structure == &problem.default_structure(), limits, {}};
  const double seconds =
      seconds_of([&] { result.measurements = measure_with("/proc/self/exe", spec, limits, programs); });
  if (spec.skip_reason.empty()) result.wall_seconds = seconds;
  return result;
}

ChildRequest read_child_request() {
  const rlimit no_core_dumps{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_dumps);
  const Json json = Json::from_cbor(std::cin);
  ChildRequest request{json.at("case").get<Case>(), json.at("limits").get<Limits>(), std::nullopt};
  if (json.contains("program")) request.program = json["program"].get<OutsideProgram>();
  return request;
}

void print_measurement(const Measurement& measurement) {
  Json json = measurement;
  json["benchmarks"] = measurement.benchmarks;
  std::cout << '\n' << kMarker << dump(json) << '\n' << std::flush;
}

void serve_one_case(const Registry& registry) {
  const ChildRequest request = read_child_request();
  const MemoryGuard guard(request.limits.bytes);
  measure_case(registry, request.spec, request.limits,
               [](const Measurement& measurement) { print_measurement(measurement); });
}

}  // namespace geobound
