/// A seeded local search for the input on which a structure does worst. It keeps a change if that raises the score, and
/// starts afresh when none has for a while.
#pragma once

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/adversary/objective.hpp"

namespace geobound {

struct SearchPlan {
  std::vector<const Generator*> starts;  // They take turns.
  std::size_t n;
  std::size_t steps;
  std::uint64_t seed;
};

struct Suspect {
  std::shared_ptr<const Dataset> dataset;
  Score score;
  std::size_t step = 0;
  std::vector<std::string> history{};  // The workload that it began as, and then the moves.
};

/// Calls found(suspect) for the first input and for each that beats all before it, and returns the last of those. A
/// step that takes far more operations than a sort counts as several.
Suspect find_worst_input(const Objective& objective, const SearchPlan& plan, FunctionRef<const Suspect&> found);

}  // namespace geobound
