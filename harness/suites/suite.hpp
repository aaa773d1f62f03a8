/// Suite files: a whole campaign in TOML. docs/commands.md gives the format.
#pragma once

#include <memory>
#include <optional>

#include "geobound/harness/judge/experiment.hpp"
#include "geobound/harness/model/outside_program.hpp"

namespace geobound {

/// The cases to run, and the claims to judge from their results. The claims point into registry_of(suite).
struct Suite {
  Campaign campaign;
  std::vector<const Claim*> claims{};
  ExperimentOptions experiments{};
  std::optional<double> time_limit{};
  std::vector<OutsideProgram> programs{};
  /// A copy of the program's registry, with the suite's outside programs and claims added. Null if it needs none.
  std::shared_ptr<Registry> registry{};
  /// If the suite declares claims: the name of its file, and its [[program]] and [[claim]] tables as TOML.
  std::string file{};
  std::string declarations{};
};

/// The registry in which the names of the suite are looked up: its own, or else `standard`.
inline const Registry& registry_of(const Suite& suite, const Registry& standard) {
  return suite.registry ? *suite.registry : standard;
}
const Registry& registry_of(const Suite& suite, Registry&& standard) = delete;

/// `name` is a built-in suite or a file. Throws InputError, with the file and line.
Suite load_suite(const Registry& registry, const std::string& name);

/// A suite without cases, whose registry has the programs and claims of Suite::declarations. Shards keep that text, so
/// that `merge` can judge their claims without the suite file. Throws InputError.
Suite suite_declaring(const Registry& registry, const std::string& declarations, const std::string& file);

/// Adds an outside program to the suite and to its registry. Throws InputError as register_program() does.
void add_program(const Registry& registry, const OutsideProgram& program, Suite& suite);

/// Adds the claims with these ids, or all claims if `ids` is empty, together with the cases that they need.
void add_claims(const Registry& registry, const std::vector<std::string>& ids, Suite& suite);

/// The TOML text of each built-in suite, by name. CMake generates it from the files in this folder.
std::map<std::string, std::string> builtin_suites();

}  // namespace geobound
