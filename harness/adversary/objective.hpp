/// What the adversary maximises: a structure's counted operations over its predicted bound.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// For queries, the values are means.
struct Score {
  double ratio = 0;
  double operations = 0;
  double k = 0;
  std::vector<double> query_ratios{};
  double effort = 0;  // All operations that finding it took.
};

class Objective {
 public:
  /// The phase and the bound default to those of a claim on the structure, or else to reporting and the bound that it
  /// declares. Throws InputError if there is nothing to count, or no bound in n and k.
  Objective(const Registry& registry, const Problem& problem, Structure structure, std::optional<Phase> phase,
            const std::string& bound, std::uint64_t seed);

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
