/// Boost's R-tree as a peer for the range problems.
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {

void add_boost_ranges(Registry& registry) {
  boost_peer::add_rtrees<Range1d>(registry);
  boost_peer::add_rtrees<Range>(registry);
  boost_peer::add_rtrees<Range3d>(registry);
}

}  // namespace geobound
