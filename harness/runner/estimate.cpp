#include "harness/runner/estimate.hpp"

#include "harness/runner/campaign.hpp"

namespace geobound {

double estimated_seconds(const Registry& /*registry*/, const Case& spec, const Limits& /*limits*/) {
  return estimated_seconds(spec);
}

}  // namespace geobound
