/// Everything that a geobound program offers: problems with their structures and workloads, and claims.
#pragma once

#include <deque>

#include "geobound/harness/model/claim.hpp"
#include "geobound/harness/model/problem.hpp"

namespace geobound {

/// A structure as it is built on a small input, for the report of a campaign that uses it.
struct Illustration {
  std::string problem;
  std::string structure;
  std::string caption;
  std::function<Scene(std::uint64_t seed)> build;
};

class Registry {
 public:
  /// These throw InputError if the name is taken.
  void add(Problem problem);
  void add(const std::string& problem, Structure structure);

  /// Replaces each kAsDeclared in the claim with the bound that its structure declares, so add the structure first.
  /// Throws InputError if the id is taken, or if there is no such bound.
  void add(Claim claim);

  void add(Illustration illustration) { illustrations_.push_back(std::move(illustration)); }

  /// These throw InputError, with the names that do exist.
  [[nodiscard]] const Problem& problem(const std::string& name) const;
  [[nodiscard]] const Claim& claim(const std::string& id) const;

  [[nodiscard]] const std::deque<Problem>& problems() const { return problems_; }
  [[nodiscard]] const std::deque<Claim>& claims() const { return claims_; }
  [[nodiscard]] const std::deque<Illustration>& illustrations() const { return illustrations_; }

 private:
  std::deque<Problem> problems_;
  std::deque<Claim> claims_;
  std::deque<Illustration> illustrations_;
};

/// All problems, structures and claims of geobound, and the peers that were found at configure time.
Registry standard_registry();

}  // namespace geobound
