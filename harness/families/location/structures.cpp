/// Registers `locate` with its structures, and defines its oracle.
#include "geobound/harness/families/location/problems.hpp"

#include <set>

#include "geobound/algorithms/location/ring_scan.hpp"
#include "geobound/algorithms/location/slabs.hpp"
#include "geobound/algorithms/location/subdivision_locator.hpp"
#include "geobound/algorithms/location/tuned/hybrid_locator.hpp"
#include "geobound/generators/location.hpp"
#include "geobound/harness/families/location/family.hpp"

namespace geobound {

std::vector<Id> Locate::answer(std::span<const Ring> rings, const Point2& point) {
  // The even-odd rule: a point is in a region if it is inside an odd number of the region's rings, or on one of them.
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
  add_structure<Locate, RingScan>(registry, {.name = "scan",
                                             .kind = Kind::kBaseline,
                                             .summary = "tests every ring",
                                             .space = "n",
                                             .build = "n",
                                             .query = "n"});
  add_structure<Locate, SubdivisionLocator<Slabs>>(registry, {.name = "slabs",
                                                              .kind = Kind::kTextbook,
                                                              .summary = "slab decomposition",
                                                              .space = "n^2",
                                                              .build = "n^2",
                                                              .query = "log n + k"});
  add_structure<Locate, SubdivisionLocator<TrapezoidMap<>>>(registry,
                                                            {.name = "trapezoid-map",
                                                             .kind = Kind::kTextbook,
                                                             .summary = "randomised trapezoidal map; expected bounds",
                                                             .space = "n",
                                                             .build = "n log n",
                                                             .query = "log n + k"});
  add_structure<Locate, SubdivisionLocator<TrapezoidMap<Insertion::kGuaranteed>>>(
      registry, {.name = "trapezoid-guaranteed",
                 .kind = Kind::kTextbook,
                 .summary = "the same, rebuilt until its size and longest path are good",
                 .space = "n",
                 .build = "n log n",
                 .query = "log n + k"});
  add_structure<Locate, SubdivisionLocator<TrapezoidMap<Insertion::kAsGiven>>>(
      registry, {.name = "trapezoid-unshuffled",
                 .kind = Kind::kTextbook,
                 .summary = "the same, in the order of the input",
                 .space = "n^2",
                 .build = "n^2",
                 .query = "n"});
  add_structure<Locate, HybridLocator>(registry,
                                       {.name = "hybrid-locator",
                                        .kind = Kind::kTuned,
                                        .summary = "a grid, a tree of boxes or a partition tree, as suits each region",
                                        .space = "n",
                                        .build = "n log n",
                                        .query = "n^0.936 + k, up to rounding, if only O(1) regions touch themselves"});
}

}  // namespace geobound
