/// The problem `stab-dynamic`: stabbing queries while intervals are inserted and deleted. Its input is a script, which
/// is a list of steps: insertions, deletions and queries. One run plays the whole script, so the problem is one-shot.
#pragma once

#include "geobound/generators/updates.hpp"
#include "geobound/harness/model/one_shot.hpp"

namespace geobound {

struct DynamicStab {
  using Object = Step;
  static constexpr const char* kName = "stab-dynamic";
  static constexpr const char* kSummary =
      "for each line (? x), the intervals around x that lines (+ lo hi) and (- id) have left live";
  static constexpr Form kForm = Form::kCountableOneShot;

  static Buffer<Step> read(const InputFiles& files);
  static void write(const std::filesystem::path& path, std::span<const Step> steps);

  /// The n of this problem: the number of insertions.
  static std::size_t size(std::span<const Step> steps);
};

/// Collects the answers and costs while a script is played.
struct ScriptOutput {
  bool counting = false;  // If true, queries fill `counts`; otherwise they fill `answers`.
  AnswerList answers{};
  Buffer<std::size_t> counts{};
  /// If set, this is called whenever some 65,000 entries have gathered. It uses them and clears them, to save memory.
  std::function<void(ScriptOutput&)> drain{};
  std::array<OperationCounter, 3> costs{};  // The operations of each kind of step, indexed by Step::Kind.
  std::optional<std::size_t> bytes{};

  void drain_if_full() {
    if (drain && answers.id_count() + answers.size() + counts.size() >= 1 << 16) drain(*this);
  }
};

/// Plays a script on one type of structure. The counter may be null.
using ScriptPlayer = void (*)(std::span<const Step>, ScriptOutput&, OperationCounter*);

/// Plays the script. The Solution's shape() has the mean operations of an "insert", a "delete" and a "query".
std::unique_ptr<Solution> solve_script(std::span<const Step> steps, ScriptPlayer play, Output output,
                                       OperationCounter* ops);
void print_script_answers(std::span<const Step> steps, ScriptPlayer play, bool count);

namespace detail {

/// Makes the structure that a script starts with. One without a default constructor needs a skeleton, that is, a fixed
/// tree over all endpoints that will ever occur. So it is given all the script's intervals in advance.
template <class S>
S empty_structure(std::span<const Step> steps, Counter auto& ops) {
  if constexpr (std::default_initializable<S>) {
    return S();
  } else {
    Buffer<Interval> intervals;
    for (const Step& step : steps) {
      if (step.kind == Step::Kind::kInsert) intervals.push_back(step.interval);
    }
    return S(intervals, ops);
  }
}

template <class S, bool Counting, Counter C>
void play(std::span<const Step> steps, ScriptOutput& output, C& ops) {
  S structure = empty_structure<S>(steps, ops);
  std::array<C, 3> costs{};
  for (const Step& step : steps) {
    C& cost = costs[static_cast<std::size_t>(step.kind)];
    if (step.kind == Step::Kind::kInsert) {
      structure.insert(step.id, step.interval, cost);
    } else if (step.kind == Step::Kind::kErase) {
      structure.erase(step.id, cost);
    } else if constexpr (Counting) {
      output.counts.push_back(count_one(structure, step.interval.lo, cost));
    } else {
      report_one(structure, step.interval.lo, output.answers, cost);
      output.answers.end_answer();
    }
    output.drain_if_full();
  }
  if constexpr (C::kCounts) {
    output.costs = costs;
    for (const C& cost : costs) ops.add(cost.work());
  }
  if constexpr (requires { structure.bytes(); }) output.bytes = structure.bytes();
}

}  // namespace detail

/// Registers a structure for `stab-dynamic`. S must have insert(id, interval, ops), erase(id, ops) and report(x, sink).
/// ForCounts is used instead of S when the queries only count.
template <class S, class ForCounts = S>
void add_dynamic_structure(Registry& registry, StructureInfo info) {
  constexpr bool kCounts = requires(S structure, OperationCounter& ops) { structure.erase(0, ops); };
  const ScriptPlayer play = [](std::span<const Step> steps, ScriptOutput& output, OperationCounter* ops) {
    detail::with_counter<kCounts>(ops, [&](auto& counter) {
      output.counting ? detail::play<ForCounts, true>(steps, output, counter)
                      : detail::play<S, false>(steps, output, counter);
    });
  };
  add_solver<DynamicStab>(
      registry, std::move(info), kCounts,
      [=](std::span<const Step> steps, const BuildOptions& options, OperationCounter* ops) {
        return solve_script(steps, play, options.output, ops);
      },
      [=](std::span<const Step> steps, const PrintOptions& options) {
        print_script_answers(steps, play, options.count);
      });
}

}  // namespace geobound
