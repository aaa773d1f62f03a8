/// A campaign is a list of cases, and the claims to be judged from them.
#pragma once

#include <filesystem>
#include <map>

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

class Campaign {
 public:
  explicit Campaign(std::string name) : name_(std::move(name)) {}

  /// A case that is already there is not repeated; it gains the new phases, and queries.
  void add(const Case& spec);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Case>& cases() const { return cases_; }

 private:
  std::string name_;
  std::vector<Case> cases_;
  std::map<std::string, std::size_t> positions_;
};

/// A rough guess that knows nothing of the structure. estimate.hpp has a better one.
double estimated_seconds(const Case& spec);

}  // namespace geobound
