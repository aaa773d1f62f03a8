/// Everything that a geobound program offers: problems with their structures and workloads, and claims.
#pragma once

#include <deque>

#include "geobound/harness/model/claim.hpp"
#include "geobound/harness/model/problem.hpp"

namespace geobound {

/// A picture of a structure that is built on a small input. The report shows it if the campaign used that structure.
struct Illustration {
  std::string problem;
  std::string structure;
  std::string caption;
  std::function<Scene(std::uint64_t seed)> build;
};

/// Holds the problems, structures and claims that the command line can name. Add a problem before its structures, and a
/// structure before the claims about it. Problems and structures are usually added through add_problem and
/// add_structure (declare.hpp). Fill the registry on one thread; after that, any number of threads may read it.
///
/// For example:
///
///     Registry registry = standard_registry();
///     add_structure<Range, MyGrid>(registry, {.name = "my-grid", .kind = Kind::kTextbook, .summary = "a grid",
///                                             .space = "n", .build = "n", .query = "n"});
///     return run_command_line(argc, argv, registry);
class Registry {
 public:
  /// Throws InputError if the name is taken.
  void add(Problem problem);
  /// Throws InputError if there is no such problem, or if it already has a structure of that name.
  void add(const std::string& problem, Structure structure);

  /// Replaces each kAsDeclared in the claim with the bound that its structure declares, so add the structure first.
  /// Throws InputError if the id is taken, or if a kAsDeclared finds no declared bound of the form n^a log^b n. Other
  /// names in the claim, such as those of workloads, are looked up only when the claim is run.
  void add(Claim claim);

  void add(Illustration illustration) { illustrations_.push_back(std::move(illustration)); }

  /// These two look up a name. If it is unknown, they throw an InputError that lists the known ones.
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
