/// Searches for the input on which a structure does worst, by hill climbing with random restarts. It keeps a random
/// move if that raises the score, and starts from a fresh input after 120 steps without a gain of 5%. The same seed
/// repeats the same search.
#pragma once

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/adversary/objective.hpp"

namespace geobound {

struct SearchPlan {
  std::vector<const Generator*> starts;  // The workloads to start from, in turn. There must be at least one.
  std::size_t n;                         // The number of objects.
  std::size_t steps;                     // The budget of the whole search; see find_worst_input.
  std::uint64_t seed;
};

/// An input that the search has tried, with its score.
struct Suspect {
  std::shared_ptr<const Dataset> dataset;
  Score score;
  std::size_t step = 0;                // The step at which it was tried.
  std::vector<std::string> history{};  // The name of the workload that it began as, and then each move.
};

/// Returns the input with the highest score. Calls found(suspect) for the first input, and for each that beats all
/// before it. Trying an input costs one step, and one more for every 32 n log n operations, so that the search ends in
/// good time even when the structure turns quadratic. Throws InputError if the problem's objects cannot be moved.
Suspect find_worst_input(const Objective& objective, const SearchPlan& plan, FunctionRef<const Suspect&> found);

}  // namespace geobound
