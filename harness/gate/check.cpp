#include "geobound/harness/gate/check.hpp"

#include <fmt/format.h>

namespace geobound {

std::string relative_change(double ratio) { return fmt::format("{:+.1f}%", 100 * (ratio - 1)); }

Check check_count(const std::string& measure, const std::string& subject, double before, double after,
                  double tolerance) {
  Check check{Change::kUnchanged, measure, subject, fmt::format("{:.10g}", before), fmt::format("{:.10g}", after)};
  if (after > before * (1 + tolerance)) check.change = Change::kRegressed;
  if (after < before * (1 - tolerance)) check.change = Change::kImproved;
  if (before > 0 && after != before) check.note = relative_change(after / before);
  return check;
}

}  // namespace geobound
