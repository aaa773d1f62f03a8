/// Boost's R-tree as a peer for the windowing problems.
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/windowing/problems.hpp"

namespace geobound {
namespace {

/// An axis-parallel segment is its own bounding box, and Boost tests boxes more quickly than segments.
template <class Object, std::size_t NodeSize>
class RtreeOfBounds : public boost_peer::Rtree<Box2, NodeSize> {
 public:
  explicit RtreeOfBounds(std::span<const Object> segments) : boost_peer::Rtree<Box2, NodeSize>(bounds(segments)) {}

 private:
  static Buffer<Box2> bounds(std::span<const Object> segments) {
    NoCounter ops;
    return tabulate(segments.size(), ops, [&](std::size_t i) { return bounds_of(segments[i]); });
  }
};

}  // namespace

void add_boost_windowing(Registry& registry) {
  boost_peer::add_rtrees<ThreeSidedSearch>(registry);
  boost_peer::add_rtrees<OrthoWindow, RtreeOfBounds>(registry);
  boost_peer::add_rtrees<Window>(registry);
}

}  // namespace geobound
