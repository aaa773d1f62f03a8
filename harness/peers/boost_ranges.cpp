#include "harness/peers/boost_rtree.hpp"
#include "harness/problems/ranges.hpp"

namespace geobound {

void add_boost_ranges(Registry& registry) {
  boost_peer::add_rtrees<Range1d>(registry);
  boost_peer::add_rtrees<Range>(registry);
  boost_peer::add_rtrees<Range3d>(registry);
}

}  // namespace geobound
