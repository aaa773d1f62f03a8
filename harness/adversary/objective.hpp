/// What the adversary maximises: a structure's counted operations, divided by its predicted bound.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// How badly a structure did on one input. If queries are scored, the first three fields are means over the queries.
struct Score {
  double ratio = 0;                    // Operations divided by the bound. This is what the search raises.
  double operations = 0;               // Those of one query, or of the build or the whole run.
  double k = 0;                        // The output size.
  std::vector<double> query_ratios{};  // The ratio of each query; empty if no queries are scored.
  double effort = 0;                   // All operations that this score took, including the build.
};

/// Scores inputs for one structure, one phase and one bound.
class Objective {
 public:
  /// `phase` and `bound` may be empty. They then come from the first claim on the structure's queries. Without such a
  /// claim, the phase is reporting (solving, for a one-shot problem), and the bound is the one that the structure
  /// declares. Throws InputError if the structure counts no operations, if its queries are to be scored but it answers
  /// them only in batches, or if the bound is not a formula in n and k.
  Objective(const Registry& registry, const Problem& problem, Structure structure, std::optional<Phase> phase,
            const std::string& bound, std::uint64_t seed);

  /// Builds the structure on the dataset, and counts the operations of the phase.
  [[nodiscard]] Score score(const Dataset& dataset) const;

  [[nodiscard]] Phase phase() const { return phase_; }
  [[nodiscard]] const std::string& bound() const { return bound_; }
  [[nodiscard]] bool asks_queries() const { return asks_queries_; }

 private:
  [[nodiscard]] double predicted(const Dataset& dataset, double k) const;

  Structure structure_;
  std::uint64_t seed_;
  Phase phase_;
  bool asks_queries_;
  std::string bound_;
};

}  // namespace geobound
