/// What the regression gate finds: a check for each thing that it compares.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace geobound {

/// A change that is only shown gates nothing.
enum class Change : std::uint8_t { kRegressed, kImproved, kShown, kUnchanged };

struct Check {
  Change change;
  std::string measure;  // "operations", "bytes", "instructions", "time", "status" or "verdict"
  std::string subject;  // A case with its phase, or a bound of a claim.
  std::string before;
  std::string after;
  std::string note{};
};

using Checks = std::vector<Check>;

/// As fractions.
struct Thresholds {
  double counts = 0.02;
  double time = 0.07;
  double risk = 0.05;  // Of calling any unchanged time a regression, in one run.
};

/// Such as "+3.1%".
std::string relative_change(double ratio);

/// For a count that repeats exactly.
Check check_count(const std::string& measure, const std::string& subject, double before, double after,
                  double tolerance);

}  // namespace geobound
