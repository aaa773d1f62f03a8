#include "geobound/harness/model/case.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geobound/harness/errors.hpp"

namespace geobound {
namespace {

constexpr std::array kPhaseNames{"build", "report", "count", "solve"};
constexpr std::array kStatusNames{"ok", "wrong", "timeout", "memory", "crashed", "skipped"};
constexpr std::array kRuntimeNames{"openmp", "tbb"};

template <class Enum>
Enum named(const auto& names, const std::string& name, const char* what) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw InputError(fmt::format("there is no {} '{}'; choose from {}", what, name, fmt::join(names, ", ")));
  }
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

std::string name_of(Phase phase) { return kPhaseNames.at(static_cast<std::size_t>(phase)); }
std::string name_of(Status status) { return kStatusNames.at(static_cast<std::size_t>(status)); }
std::string name_of(Runtime runtime) { return kRuntimeNames.at(static_cast<std::size_t>(runtime)); }

Phase phase_named(const std::string& name) { return named<Phase>(kPhaseNames, name, "phase"); }
Status status_named(const std::string& name) { return named<Status>(kStatusNames, name, "status"); }
Runtime runtime_named(const std::string& name) { return named<Runtime>(kRuntimeNames, name, "runtime"); }

std::string Case::id() const {
  return fmt::format("{}{}/{}/{}/n:{}{}/seed:{}{}/threads:{}/{}", for_claim ? "claim/" : "", problem, structure,
                     workload, n, k ? fmt::format("/k:{}", *k) : "", seed,
                     effort.seeds > 1 ? fmt::format("/seeds:{}", effort.seeds) : "", threads, name_of(runtime));
}

const Measurement* CaseResult::find(Phase phase) const {
  const auto found = std::ranges::find(measurements, phase, &Measurement::phase);
  return found == measurements.end() ? nullptr : &*found;
}

bool CaseResult::has(Status status) const {
  return std::ranges::find(measurements, status, &Measurement::status) != measurements.end();
}

}  // namespace geobound
