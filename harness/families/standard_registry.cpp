#include "geobound/harness/families/standard_registry.hpp"

namespace geobound {

void add_illustrations(Registry& registry) {
  add_location_illustrations(registry);
  add_simplex_illustrations(registry);
  add_hull_illustrations(registry);
}

Registry standard_registry() {
  // `geobound list` and the suites go through problems and claims in the order in which they are added here.
  Registry registry;

  add_interval_problems(registry);
  add_interval_claims(registry);

  add_range_problems(registry);
  add_range_claims(registry);

  add_windowing_problems(registry);
  add_windowing_claims(registry);

  add_location_problems(registry);
  add_location_claims(registry);

  add_simplex_problems(registry);
  add_simplex_claims(registry);

  add_enclosure_problems(registry);
  add_enclosure_claims(registry);
  add_sweep_problems(registry);
  add_sweep_claims(registry);
  add_line_default_claims(registry);

  add_hull_problem(registry);
  add_hull_claims(registry);

  add_hilbert_baselines(registry);
  add_peers(registry);
  add_illustrations(registry);
  return registry;
}

}  // namespace geobound
