/// Suite files: a whole campaign in TOML. docs/commands.md gives the format.
#pragma once

#include <optional>

#include "geobound/harness/judge/experiment.hpp"

namespace geobound {

/// The cases to run, and the claims to judge from their results. The claims point into the registry.
struct Suite {
  Campaign campaign;
  std::vector<const Claim*> claims{};
  ExperimentOptions experiments{};
  std::optional<double> time_limit{};
};

/// `name` is a built-in suite or a file. Throws InputError, with the file and line.
Suite load_suite(const Registry& registry, const std::string& name);

/// Adds the claims with these ids, or all claims if `ids` is empty, together with the cases that they need.
void add_claims(const Registry& registry, const std::vector<std::string>& ids, Suite& suite);

/// The TOML text of each built-in suite, by name. CMake generates it from the files in this folder.
std::map<std::string, std::string> builtin_suites();

}  // namespace geobound
