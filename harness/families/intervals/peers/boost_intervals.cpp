/// Boost's R-tree in one dimension, as a peer for the interval problems.
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/intervals/problems.hpp"

namespace geobound {

void add_boost_intervals(Registry& registry) {
  boost_peer::add_rtrees<Stab>(registry);
  boost_peer::add_rtrees<Overlap>(registry);
}

}  // namespace geobound
