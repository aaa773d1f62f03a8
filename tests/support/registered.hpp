/// Runs a test once for each problem of the standard registry.
#pragma once

#include <gtest/gtest.h>

#include "geobound/harness/model/registry.hpp"

namespace geobound::tests {

inline const Registry& registry() {
  static const Registry standard = standard_registry();
  return standard;
}

inline std::vector<std::string> problem_names(bool one_shot) {
  std::vector<std::string> names;
  for (const Problem& problem : registry().problems()) {
    if (problem.is_one_shot() == one_shot) names.push_back(problem.name);
  }
  return names;
}

inline std::string test_name(const testing::TestParamInfo<std::string>& problem) {
  std::string name = problem.param;
  std::erase(name, '-');
  return name;
}

class RegisteredProblem : public testing::TestWithParam<std::string> {
 protected:
  [[nodiscard]] static const Problem& problem() { return registry().problem(GetParam()); }
};

}  // namespace geobound::tests
