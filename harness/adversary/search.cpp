#include "geobound/harness/adversary/search.hpp"

#include <cmath>

#include "geobound/harness/adversary/moves.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/runner/seeds.hpp"

namespace geobound {
namespace {

constexpr std::size_t kSearchQueries = 32;
/// A climb ends when kPatience steps in a row have together raised the score by less than kNotableGain, or 5%.
constexpr std::size_t kPatience = 120;
constexpr double kNotableGain = 0.05;
/// Scoring an input costs an extra step for every kOperationsPerStep n log n operations that it takes.
constexpr double kOperationsPerStep = 32;
/// Moves that lead to larger coordinates are dropped: a volume multiplies three, and a double ends near 1e308.
constexpr double kLargestCoordinate = 1e100;

bool is_within_range(const Outlines& outlines) {
  return std::ranges::all_of(outlines.points, [](const Point3& point) {
    return std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2]) < kLargestCoordinate;
  });
}

class LocalSearch {
 public:
  LocalSearch(const Objective& objective, const SearchPlan& plan, FunctionRef<const Suspect&> found)
      : objective_(objective), plan_(plan), found_(found), random_(plan.seed, Stream::kLayout) {}

  Suspect run() {
    for (std::size_t turn = 0; turn == 0 || step_ < plan_.steps; ++turn) {
      const Generator& start = *plan_.starts[turn % plan_.starts.size()];
      const WorkloadSpec spec{plan_.n, kSearchQueries, start.info.default_k.value_or(0), plan_.seed + turn * kSeedStep};
      climb(judged(start.generate(spec), {start.info.name}));
    }
    return std::move(worst_);
  }

 private:
  /// Scores an input, charges the steps for it, and records it if it is the worst so far.
  Suspect judged(std::shared_ptr<const Dataset> dataset, std::vector<std::string> history) {
    Score score = objective_.score(*dataset);
    const auto n = static_cast<double>(plan_.n);
    Suspect suspect{std::move(dataset), std::move(score), step_, std::move(history)};
    step_ += 1 + static_cast<std::size_t>(suspect.score.effort / (kOperationsPerStep * n * std::log2(n + 1)));
    if (!worst_.dataset || suspect.score.ratio > worst_.score.ratio) found_(worst_ = suspect);
    return suspect;
  }

  /// Makes one or more random moves, and scores the result. Nothing if the coordinates grow too large, or if the
  /// problem does not admit the new input.
  std::optional<Suspect> neighbour_of(const Suspect& current) {
    std::optional<Scene> scene = current.dataset->scene(SIZE_MAX, SIZE_MAX);
    if (!scene || scene->objects.points.empty()) throw InputError("the adversary finds no objects that it can move");
    std::vector<std::string> history = current.history;
    do {  // Some gains take two moves, of which the first alone is a loss. So another follows one time in three.
      history.push_back(make_random_move(*scene, current.score.query_ratios, random_));
      if (!is_within_range(scene->objects) || !is_within_range(scene->queries)) return std::nullopt;
    } while (random_.below(3) == 0);
    std::shared_ptr<const Dataset> dataset = current.dataset->moved_to(*scene);
    return dataset ? std::optional(judged(std::move(dataset), std::move(history))) : std::nullopt;
  }

  void climb(Suspect current) {
    double to_beat = (1 + kNotableGain) * current.score.ratio;
    for (std::size_t last_gain = step_; step_ < std::min(plan_.steps, last_gain + kPatience);) {
      std::optional<Suspect> next = neighbour_of(current);
      if (!next) ++step_;
      if (!next || next->score.ratio <= current.score.ratio) continue;
      current = std::move(*next);
      if (current.score.ratio < to_beat) continue;
      to_beat = (1 + kNotableGain) * current.score.ratio;
      last_gain = step_;
    }
  }

  const Objective& objective_;
  const SearchPlan& plan_;
  FunctionRef<const Suspect&> found_;
  Random random_;
  std::size_t step_ = 0;
  Suspect worst_;
};

}  // namespace

Suspect find_worst_input(const Objective& objective, const SearchPlan& plan, FunctionRef<const Suspect&> found) {
  return LocalSearch(objective, plan, found).run();
}

}  // namespace geobound
