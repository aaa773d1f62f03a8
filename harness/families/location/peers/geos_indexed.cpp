/// GEOS through its C++ interface: an STRtree of point-in-area locators. Unlike the prepared geometries of its C
/// interface, these take bare coordinates, so a query allocates nothing.
#include <geos/algorithm/RayCrossingCounter.h>
#include <geos/algorithm/locate/IndexedPointInAreaLocator.h>
#include <geos/geom/GeometryFactory.h>
#include <geos/geom/LinearRing.h>
#include <geos/geom/Polygon.h>
#include <geos/index/strtree/TemplateSTRtree.h>

#include "geobound/harness/families/location/peers/flat_regions.hpp"

namespace geobound {
namespace {

using geos::geom::Coordinate;

/// One region with GEOS's index of its sides. The locator counts crossings over all rings, which is the even-odd rule,
/// so it does not matter which ring is called the shell.
class IndexedRegion {
 public:
  explicit IndexedRegion(Region region) : label_(label_of(region)), polygon_(polygon_of(region)), locator_(*polygon_) {
    contains({0, 0});  // The index is built by the first test. Later tests only read it.
  }

  void report_if_inside(const Coordinate& point, IdSink auto& sink) {
    if (contains(point)) sink(label_);
  }

 private:
  bool contains(const Coordinate& point) { return locator_.locate(&point) != geos::geom::Location::EXTERIOR; }

  /// A factory counts its geometries without a lock, so each region has its own. It lives as long as they do.
  static std::unique_ptr<geos::geom::Polygon> polygon_of(Region region) {
    const auto factory = geos::geom::GeometryFactory::create();
    const auto closed = [&](const Ring* ring) {
      const std::vector<Point2>& corners = ring->corners;
      std::vector<Coordinate> points(std::max<std::size_t>(corners.size() + 1, 4), {corners[0][0], corners[0][1]});
      for (std::size_t i = 1; i < corners.size(); ++i) points[i] = {corners[i][0], corners[i][1]};
      return factory->createLinearRing(std::move(points));
    };
    std::vector<std::unique_ptr<geos::geom::LinearRing>> holes;
    for (const Ring* ring : region.subspan(1)) holes.push_back(closed(ring));
    return factory->createPolygon(closed(region.front()), std::move(holes));
  }

  Id label_;
  std::unique_ptr<geos::geom::Polygon> polygon_;
  geos::algorithm::locate::IndexedPointInAreaLocator locator_;
};

class GeosIndexed {
 public:
  explicit GeosIndexed(std::span<const Ring> rings) : tree_(kNodeSize, rings.size()) {
    NoCounter ops;
    const detail::RegionList list(rings, ops);
    const auto is_large = [&](Id i) { return side_count(list.regions()[i]) > kMostSidesScanned; };
    const Buffer<Region> large = detail::regions_where(list.regions(), ops, is_large);
    const Buffer<Region> small = detail::regions_where(list.regions(), ops, std::not_fn(is_large));
    large_.resize(large.size());
    parallel_blocks(large.size(), 1, ops, [&](std::size_t begin, std::size_t end, NoCounter& /*branch*/) {
      for (std::size_t i = begin; i < end; ++i) large_[i] = std::make_unique<IndexedRegion>(large[i]);
    });
    small_ = FlatRegions<Coordinate>(small);
    const Buffer<Box2> boxes = tabulate(list.regions().size(), ops, [&](std::size_t i) {
      return bounds_of(i < large.size() ? large[i] : small[i - large.size()]);
    });
    for (Id i = 0; i < boxes.size(); ++i) tree_.insert(envelope_of(boxes[i]), i);
    tree_.build();
  }

  void report(const Point2& point, IdSink auto&& sink) const {
    const Coordinate query(point[0], point[1]);
    const auto side_of = [&](std::span<const Coordinate> corners) { return side_of_ring(query, corners); };
    tree_.query(envelope_of({point, point}), [&](Id i) {
      if (i < large_.size()) return large_[i]->report_if_inside(query, sink);
      small_.report_if_inside(static_cast<Id>(i - large_.size()), side_of, sink);
    });
  }

 private:
  static constexpr std::size_t kNodeSize = 10;

  /// An index of so few sides would cost more than it saves. They all go to the counter that the locator itself uses.
  static constexpr std::size_t kMostSidesScanned = 32;

  static geos::geom::Envelope envelope_of(const Box2& box) { return {box.lo[0], box.hi[0], box.lo[1], box.hi[1]}; }

  static RingSide side_of_ring(const Coordinate& point, std::span<const Coordinate> corners) {
    geos::algorithm::RayCrossingCounter counter(point);
    for (std::size_t i = 1; i < corners.size(); ++i) counter.countSegment(corners[i - 1], corners[i]);
    if (counter.isOnSegment()) return RingSide::kBoundary;
    return counter.isPointInPolygon() ? RingSide::kInside : RingSide::kOutside;
  }

  std::vector<std::unique_ptr<IndexedRegion>> large_;
  FlatRegions<Coordinate> small_;
  // Its items number the large regions and then the small ones. query() is not const, but only reads a built tree.
  mutable geos::index::strtree::TemplateSTRtree<Id> tree_;
};

}  // namespace

void add_geos_indexed(Registry& registry) {
  add_structure<Locate, GeosIndexed>(registry, {.name = "geos-indexed",
                                                .kind = Kind::kPeer,
                                                .summary = "GEOS IndexedPointInAreaLocator in an STRtree",
                                                .space = "n",
                                                .build = "n log n",
                                                .query = "n"});
}

}  // namespace geobound
