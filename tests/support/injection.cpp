#include "support/injection.hpp"

#include <cmath>
#include <sstream>

#include "geobound/harness/runner/timing.hpp"

namespace geobound {
namespace {

struct Injection {
  std::string what;
  double share = 0;
  std::string problem;
  std::string phase;

  /// Runs the work. In the chosen phase it then adds `share` of the work's cost, by spinning for that much longer or by
  /// adding to the operation counter.
  void around(const std::string& running_phase, OperationCounter* ops, FunctionRef<> work) const {
    if (phase != "all" && phase != running_phase) return work();
    const std::uint64_t before = ops != nullptr ? ops->work() : 0;
    const double seconds = seconds_of(work);
    if (what == "operations" && ops != nullptr) {
      ops->add(static_cast<std::uint64_t>(std::ceil(share * static_cast<double>(ops->work() - before))));
    }
    const auto end =
        std::chrono::steady_clock::now() + std::chrono::duration<double>(what == "time" ? share * seconds : 0);
    while (std::chrono::steady_clock::now() < end) {
    }
  }
};

class BurdenedIndex final : public Index {
 public:
  BurdenedIndex(std::unique_ptr<Index> index, Injection injection)
      : index_(std::move(index)), injection_(std::move(injection)) {}

  void report(std::size_t begin, std::size_t end, AnswerList& answers, OperationCounter* ops) const override {
    injection_.around("report", ops, [&] { index_->report(begin, end, answers, ops); });
  }
  void count(std::size_t begin, std::span<std::size_t> counts, OperationCounter* ops) const override {
    injection_.around("count", ops, [&] { index_->count(begin, counts, ops); });
  }
  [[nodiscard]] std::optional<std::size_t> bytes() const override { return index_->bytes(); }
  [[nodiscard]] Shape shape() const override { return index_->shape(); }
  [[nodiscard]] bool is_offline() const override { return index_->is_offline(); }

 private:
  std::unique_ptr<Index> index_;
  Injection injection_;
};

void burden(Structure& structure, bool is_one_shot, const Injection& injection) {
  structure.build = [=, build = structure.build](const Dataset& dataset, const BuildOptions& options,
                                                 OperationCounter* ops) -> std::unique_ptr<Index> {
    std::unique_ptr<Index> index;
    injection.around(is_one_shot ? "solve" : "build", ops, [&] { index = build(dataset, options, ops); });
    if (is_one_shot) return index;
    return std::make_unique<BurdenedIndex>(std::move(index), injection);
  };
}

}  // namespace

Registry registry_with(const std::string& injection) {
  Injection parsed;
  std::istringstream(injection) >> parsed.what >> parsed.share >> parsed.problem >> parsed.phase;
  const Registry standard = standard_registry();
  Registry registry;
  for (Problem problem : standard.problems()) {
    for (Structure& structure : problem.structures) {
      if (parsed.problem == "all" || parsed.problem == problem.name) burden(structure, problem.is_one_shot(), parsed);
    }
    registry.add(std::move(problem));
  }
  for (const Claim& claim : standard.claims()) registry.add(claim);
  return registry;
}

}  // namespace geobound
