/// The program geobound_faulty: geobound with extra structures and claims that are wrong on purpose, one for each kind
/// of fault that the harness must notice. If GEOBOUND_INJECT is set, it uses the registry of injection.hpp instead.
#include <thread>

#include "geobound/harness/cli/command_line.hpp"
#include "geobound/harness/families/intervals/problems.hpp"
#include "support/injection.hpp"

namespace geobound {
namespace {

enum class Fault : std::uint8_t { kSwapsAnId, kRepeatsAnId, kMiscounts, kCrashesInCount, kHangs, kHogsMemory };

template <Fault F>
class Faulty {
 public:
  explicit Faulty(std::span<const Interval> intervals) : scan_(intervals) {
    if (F == Fault::kHangs) std::this_thread::sleep_for(std::chrono::hours(1));
    if (F != Fault::kHogsMemory) return;
    hoard_.assign(std::size_t{300} << 20, 1);
    std::this_thread::sleep_for(std::chrono::seconds(30));
  }

  void report(double x, IdSink auto&& sink) const {
    bool spoil = x > 0.9;  // Most queries stay right.
    scan_.report(x, [&](Id id) {
      sink(spoil && F == Fault::kSwapsAnId ? id ^ 1 : id);
      if (spoil && F == Fault::kRepeatsAnId) sink(id);
      spoil = false;
    });
  }

  [[nodiscard]] std::size_t count(double x) const {
    if (F == Fault::kCrashesInCount) std::abort();
    NoCounter ops;
    return count_one(scan_, x, ops) + (F == Fault::kMiscounts ? 1 : 0);
  }

 private:
  PredicateScan<Stab> scan_;
  std::vector<char> hoard_;
};

/// A structure with wrong counts that also takes an operation counter, without which the adversary would refuse it.
struct CountedMiscounter : PredicateScan<Stab> {
  using PredicateScan::PredicateScan;

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(double /*x*/, C&& /*ops*/ = {}) const {
    return SIZE_MAX;
  }
};

template <Fault F>
void add_faulty(Registry& registry, const std::string& name, Kind kind = Kind::kTextbook) {
  add_structure<Stab, Faulty<F>>(registry, {name, kind, "faulty on purpose", "n", "n", "n"});
}

Registry faulty_registry() {
  Registry registry = standard_registry();
  add_faulty<Fault::kSwapsAnId>(registry, "swaps");
  add_faulty<Fault::kSwapsAnId>(registry, "peer-swaps", Kind::kPeer);
  add_faulty<Fault::kRepeatsAnId>(registry, "repeats");
  add_faulty<Fault::kMiscounts>(registry, "miscounts");
  add_faulty<Fault::kCrashesInCount>(registry, "crashes");
  add_faulty<Fault::kHangs>(registry, "hangs");
  add_faulty<Fault::kHogsMemory>(registry, "hogs", Kind::kPeer);
  add_structure<Stab, CountedMiscounter>(registry, {"counted-miscounts", Kind::kTextbook, "", "n", "n", "n"});
  const Sizes small{{4, 12}, {4, 12}};
  registry.add(
      Claim{"scan-is-fast", "stab", "scan", {{"query", Metric::kReportOperations, kLogN, {"short"}}}, {}, small});
  registry.add(Claim{"true-control", "stab", "scan", {{"space", Metric::kBytes, kLinear, {"short"}}}, {}, small, true});
  return registry;
}

}  // namespace
}  // namespace geobound

int main(int argc, char** argv) {
  const char* injection = std::getenv("GEOBOUND_INJECT");
  return geobound::run_command_line(
      argc, argv, injection != nullptr ? geobound::registry_with(injection) : geobound::faulty_registry());
}
