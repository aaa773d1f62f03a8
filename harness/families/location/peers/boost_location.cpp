/// A peer for `locate`: Boost's R-tree over the bounding boxes of the regions, and Boost's test of a point in a ring.
#include <boost/geometry/strategies/cartesian/point_in_poly_crossings_multiply.hpp>
#include <boost/range/iterator_range_core.hpp>

#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/location/peers/flat_regions.hpp"

namespace geobound {
namespace {

/// A closed ring in our flat array. It spares Boost a vector for each ring.
struct BoostRing : boost::iterator_range<const boost_peer::BoostPoint<2>*> {
  using iterator_range::iterator_range;
};

}  // namespace
}  // namespace geobound

template <>
struct boost::geometry::traits::tag<geobound::BoostRing> {
  using type = ring_tag;
};

namespace geobound {
namespace {

/// `Strategy` is one of Boost's tests of a point against a ring.
template <class Strategy, std::size_t NodeSize>
class RtreeOfRegions {
 public:
  explicit RtreeOfRegions(std::span<const Ring> rings) : RtreeOfRegions(grouped(rings)) {}

  void report(const Point2& point, IdSink auto&& sink) const {
    const auto side_of = [&](std::span<const Corner> corners) { return side_of_ring(point, corners); };
    tree_.report(point, [&](Id region) { regions_.report_if_inside(region, side_of, sink); });
  }

 private:
  using Corner = boost_peer::BoostPoint<2>;

  explicit RtreeOfRegions(const detail::RegionList& list) : regions_(list.regions()), tree_(bounds(list.regions())) {}

  static detail::RegionList grouped(std::span<const Ring> rings) {
    NoCounter ops;
    return {rings, ops};
  }

  static Buffer<Box2> bounds(std::span<const Region> regions) {
    NoCounter ops;
    return tabulate(regions.size(), ops, [&](std::size_t i) { return bounds_of(regions[i]); });
  }

  /// Calls the function behind both covered_by and within, which tells the boundary from the inside in one pass.
  static RingSide side_of_ring(const Point2& point, std::span<const Corner> corners) {
    const BoostRing ring(corners.data(), corners.data() + corners.size());
    const int side = boost::geometry::detail::within::point_in_geometry(boost_peer::convert(point), ring, Strategy());
    if (side == 0) return RingSide::kBoundary;
    return side > 0 ? RingSide::kInside : RingSide::kOutside;
  }

  FlatRegions<Corner> regions_;
  boost_peer::Rtree<Box2, NodeSize> tree_;
};

/// Boost's default. It compares with a tolerance, so it can be wrong near a boundary. It also takes a point that one
/// ring winds around twice to be inside that ring.
template <class Object, std::size_t NodeSize>
using WindingRtree = RtreeOfRegions<boost::geometry::strategy::within::cartesian_winding<>, NodeSize>;

/// Boost's quickest. It counts crossings in plain doubles, and may miss a point that lies on a boundary.
using CrossingsRtree = RtreeOfRegions<boost::geometry::strategy::within::crossings_multiply<void>, 16>;

}  // namespace

void add_boost_location(Registry& registry) {
  boost_peer::add_rtrees<Locate, WindingRtree>(registry);
  add_structure<Locate, CrossingsRtree>(
      registry, {.name = "boost-crossings",
                 .kind = Kind::kPeer,
                 .summary = "Boost.Geometry packed R-tree and crossings_multiply; it misses boundaries",
                 .space = "n",
                 .build = "n log n",
                 .query = "n"});
}

}  // namespace geobound
