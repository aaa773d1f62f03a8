#include "harness/problems/families.hpp"

namespace geobound {

Registry standard_registry() {
  Registry registry;
  for (const auto add : {add_interval_problems, add_range_problems, add_windowing_problems, add_location_problems,
                         add_simplex_problems, add_enclosure_problems, add_sweep_problems, add_hull_problem, add_peers,
                         add_interval_claims, add_range_claims, add_windowing_claims, add_location_claims,
                         add_simplex_claims, add_sweep_claims, add_hull_claims, add_illustrations}) {
    add(registry);
  }
  return registry;
}

}  // namespace geobound
