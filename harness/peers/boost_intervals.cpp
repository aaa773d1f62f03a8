#include "harness/peers/boost_rtree.hpp"
#include "harness/problems/intervals.hpp"

namespace geobound {

void add_boost_intervals(Registry& registry) {
  boost_peer::add_rtrees<Stab>(registry);
  boost_peer::add_rtrees<Overlap>(registry);
}

}  // namespace geobound
