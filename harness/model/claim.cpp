#include "geobound/harness/model/claim.hpp"

namespace geobound {

std::string row_name(const Claim& claim, const std::string& part) {
  return claim.bounds.size() + claim.limits.size() + claim.tails.size() == 1 ? claim.id : claim.id + "." + part;
}

std::string prediction_text(const Bound& bound) {
  std::string text = bound.growth.text(bound.setting ? bound.setting->name : "n");
  if (bound.per_output || !bound.k_workload.empty()) text += " + k";
  if (bound.per_output.value_or(kConstant) != kConstant) text += " " + bound.per_output->text("n");
  return text;
}

std::string prediction_text(const Limit& limit) { return (limit.in_expectation ? "mean <= " : "<= ") + limit.text; }

}  // namespace geobound
