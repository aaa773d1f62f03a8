#include "geobound/harness/model/claim.hpp"

namespace geobound {

std::string row_name(const Claim& claim, const std::string& part) {
  return claim.bounds.size() + claim.limits.size() + claim.tails.size() == 1 ? claim.id : claim.id + "." + part;
}

std::string prediction_text(const Bound& bound) {
  return bound.growth.text(bound.setting ? bound.setting->name : "n") + (bound.k_workload.empty() ? "" : " + k");
}

std::string prediction_text(const Limit& limit) { return (limit.in_expectation ? "mean <= " : "<= ") + limit.text; }

}  // namespace geobound
