#include "harness/problems/location.hpp"

#include <set>

#include "algorithms/location/hybrid_locator.hpp"
#include "algorithms/location/ring_scan.hpp"
#include "algorithms/location/slabs.hpp"
#include "generators/location.hpp"
#include "harness/problems/families.hpp"

namespace geobound {

std::vector<Id> Locate::answer(std::span<const Ring> rings, const Point2& point) {
  std::set<Id> odd;
  std::set<Id> touched;
  for (const Ring& ring : rings) {
    bool inside = false;
    for (std::size_t i = 0; i < ring.corners.size(); ++i) {
      const Point2* low = &ring.corners[i];
      const Point2* high = i == 0 ? &ring.corners.back() : low - 1;
      if ((*high)[1] < (*low)[1]) std::swap(low, high);
      if (point[1] < (*low)[1] || (*high)[1] < point[1]) continue;
      const int side = orientation(*low, *high, point);
      if (side == 0 && contains(bounds_of(Segment{*low, *high}), point)) touched.insert(ring.label);
      if (side > 0 && point[1] < (*high)[1]) inside = !inside;
    }
    if (inside && odd.erase(ring.label) == 0) odd.insert(ring.label);
  }
  odd.merge(touched);
  return {odd.begin(), odd.end()};
}

std::size_t Locate::size(std::span<const Ring> rings) {
  std::size_t sides = 0;
  for (const Ring& ring : rings) sides += ring.corners.size();
  return sides;
}

void add_location_problems(Registry& registry) {
  add_problem<Locate>(registry, location_workloads());
  add_structure<Locate, RingScan>(registry, {"scan", Kind::kBaseline, "tests every ring", "n", "n", "n"});
  add_structure<Locate, SubdivisionLocator<Slabs>>(
      registry, {"slabs", Kind::kTextbook, "slab decomposition", "n^2", "n^2", "log n + k"});
  add_structure<Locate, SubdivisionLocator<TrapezoidMap<>>>(
      registry,
      {"trapezoid-map", Kind::kTextbook, "randomised trapezoidal map; expected bounds", "n", "n log n", "log n + k"});
  add_structure<Locate, SubdivisionLocator<TrapezoidMap<Insertion::kGuaranteed>>>(
      registry, {"trapezoid-guaranteed", Kind::kTextbook, "the same, rebuilt until its size and longest path are good",
                 "n", "n log n", "log n + k"});
  add_structure<Locate, SubdivisionLocator<TrapezoidMap<Insertion::kAsGiven>>>(
      registry, {"trapezoid-unshuffled", Kind::kTextbook, "the same, in the order of the input", "n^2", "n^2", "n"});
  add_structure<Locate, HybridLocator>(
      registry, {"hybrid-locator", Kind::kTuned, "a grid, a tree of boxes or a trapezoidal map, as suits each region",
                 "n", "n log n", "log n + k"});
}

}  // namespace geobound
