/// What the commands do, once their arguments are parsed.
#pragma once

#include "harness/suites/suite.hpp"

namespace geobound {

std::string listing_text(const Registry& registry);
std::string listing_json(const Registry& registry);

struct GenerateRequest {
  std::string problem;
  std::string workload;  // Empty for the first.
  std::size_t n = 0;
  std::size_t queries = 1000;
  std::optional<double> k;
  std::uint64_t seed = 1;
  std::string out;
};

void generate(const Registry& registry, const GenerateRequest& request, Workers& workers);

struct SolveRequest {
  std::string problem;
  std::string structure;  // Empty for the default.
  InputFiles files;
  bool count = false;
  BuildOptions options;
  std::string mesh{};
  bool measures = false;
};

/// Prints the answers to standard output.
void solve(const Registry& registry, const SolveRequest& request, Workers& workers);

struct RunRequest {
  std::string out;
  std::string command;               // As typed, for the record.
  std::optional<double> time_limit;  // Overrides the suite's.
  std::size_t memory_limit = 0;
};

/// Runs or resumes a suite, prints its tables, and returns the exit status.
int run_suite(const Registry& registry, const Suite& suite, const RunRequest& request);

}  // namespace geobound
