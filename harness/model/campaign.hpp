/// A campaign is the list of cases that one command runs, such as all those of a suite or of some claims.
#pragma once

#include <filesystem>
#include <map>

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

class Campaign {
 public:
  explicit Campaign(std::string name) : name_(std::move(name)) {}

  /// Adds a case. If one with the same id is there already, the two are merged, so that the case runs once: it gets the
  /// phases of both, and the larger numbers of queries and instances. Throws InputError if the two read different files
  /// or columns under one name.
  void add(const Case& spec);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Case>& cases() const { return cases_; }

 private:
  std::string name_;
  std::vector<Case> cases_;
  std::map<std::string, std::size_t> positions_;
};

/// A rough guess at how long a case takes, from its size and effort alone. The overload in runner/estimate.hpp also
/// uses the structure's bounds, and is better.
double estimated_seconds(const Case& spec);

}  // namespace geobound
