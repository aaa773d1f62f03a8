/// The regression gate compares an old and a new version of geobound. Each single comparison gives one Check.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace geobound {

/// The outcome of one comparison.
enum class Change : std::uint8_t {
  kRegressed,  // Worse than before. This alone fails the gate.
  kImproved,   // Better than before.
  kShown,      // Listed for information only, such as a new case or a time that passed.
  kUnchanged   // The same, within the tolerance.
};

/// One row of the gate's report. `before` and `after` are the two values, as they are printed.
struct Check {
  Change change;
  std::string measure;  // "operations", "bytes", "instructions", "time", "status" or "verdict"
  std::string subject;  // A case's id with its phase, or the name of a part of a claim.
  std::string before;
  std::string after;
  std::string note{};
};

using Checks = std::vector<Check>;

/// How large a change must be to fail the gate. All three are fractions: 0.02 is 2%.
struct Thresholds {
  /// A count may rise by this much: 1,000 operations may become 1,020, but not 1,021.
  double counts = 0.02;
  /// A time fails only if it rises by this much or more, however certain a smaller rise is.
  double time = 0.07;
  /// The significance level: the largest chance that one run of the test calls any unchanged time slower.
  double risk = 0.05;
};

/// A ratio new / old as a percentage: 1.031 gives "+3.1%".
std::string relative_change(double ratio);

/// Compares two values of a count that repeats exactly, so that no statistics are needed. A rise by more than the
/// fraction `tolerance` is a regression, and such a fall is an improvement.
Check check_count(const std::string& measure, const std::string& subject, double before, double after,
                  double tolerance);

}  // namespace geobound
