/// Registers the packed Hilbert R-tree, a second baseline for every problem whose queries are boxes or points. It is
/// our own code, so it is there even in a build without peers.
#include "geobound/algorithms/base/containers/hilbert_rtree.hpp"
#include "geobound/harness/families/intervals/problems.hpp"
#include "geobound/harness/families/ranges/problems.hpp"
#include "geobound/harness/families/standard_registry.hpp"
#include "geobound/harness/families/sweep/enclosure.hpp"
#include "geobound/harness/families/windowing/problems.hpp"

namespace geobound {
namespace {

template <class... Problems>
void add_to_each(Registry& registry, const StructureInfo& info) {
  (add_structure<Problems, HilbertRtree<typename Problems::Object>>(registry, info), ...);
}

}  // namespace

void add_hilbert_baselines(Registry& registry) {
  add_to_each<Stab, Overlap, Range, Range3d, ThreeSidedSearch, OrthoWindow, Window, Enclosure<2>, Enclosure<3>>(
      registry, {.name = "hilbert-rtree",
                 .kind = Kind::kBaseline,
                 .summary = "packed Hilbert R-tree, 16 entries a node",
                 .space = "n",
                 .build = "n log n",
                 .query = "n"});
}

}  // namespace geobound
