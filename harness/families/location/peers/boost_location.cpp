/// A peer for `locate`: Boost's R-tree over the bounding boxes of the regions.
#include "geobound/algorithms/location/ring_scan.hpp"
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/location/problems.hpp"

namespace geobound {
namespace {

/// The R-tree finds the regions whose boxes contain the point, and our RingScan tests each. Boost's own test is not
/// used, because it is not exact and does not follow the even-odd rule.
template <class Object, std::size_t NodeSize>
class RtreeOfRegions {
 public:
  explicit RtreeOfRegions(std::span<const Object> rings) : regions_(rings), tree_(bounds(regions_)) {}

  void report(const Point2& point, IdSink auto&& sink) const {
    tree_.report(point, [&](Id region) { regions_.report_if_inside(region, point, sink); });
  }

 private:
  static Buffer<Box2> bounds(const RingScan& regions) {
    NoCounter ops;
    return tabulate(regions.size(), ops, [&](std::size_t i) { return regions.bounds(i); });
  }

  RingScan regions_;
  boost_peer::Rtree<Box2, NodeSize> tree_;
};

}  // namespace

void add_boost_location(Registry& registry) { boost_peer::add_rtrees<Locate, RtreeOfRegions>(registry); }

}  // namespace geobound
