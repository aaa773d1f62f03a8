/// GEOS: a prepared geometry for each region, in an STRtree.
#include "geobound/harness/families/common/geos_handles.hpp"
#include "geobound/harness/families/location/problems.hpp"

namespace geobound {
namespace {

GeosOwner<GEOSGeometry> geos_point(const Point2& point) {
  return GeosOwner<GEOSGeometry>(GEOSGeom_createPointFromXY_r(geos_context(), point[0], point[1]));
}

class GeosStrTree {
 public:
  explicit GeosStrTree(std::span<const Ring> rings) : tree_(GEOSSTRtree_create_r(geos_context(), kNodeSize)) {
    NoCounter ops;
    const detail::RegionList list(rings, ops);
    entries_.resize(list.regions().size());
    parallel_for(entries_.size(), ops, [&](std::size_t i) { entries_[i] = prepare(list.regions()[i]); });
    for (Entry& entry : entries_) GEOSSTRtree_insert_r(geos_context(), tree_.get(), entry.geometry.get(), &entry);
    report({0, 0}, [](Id /*label*/) {});  // The tree is built by its first query.
  }

  void report(const Point2& point, IdSink auto&& sink) const {
    const auto query = geos_point(point);
    auto test = [&](const Entry& entry) {
      if (GEOSPreparedIntersects_r(geos_context(), entry.prepared.get(), query.get()) == 1) sink(entry.label);
    };
    const auto call = [](void* entry, void* body) {
      (*static_cast<decltype(test)*>(body))(*static_cast<Entry*>(entry));
    };
    GEOSSTRtree_query_r(geos_context(), tree_.get(), query.get(), call, &test);
  }

 private:
  static constexpr std::size_t kNodeSize = 10;

  struct Entry {
    Id label;
    GeosOwner<GEOSGeometry> geometry;
    GeosOwner<const GEOSPreparedGeometry> prepared;
  };

  /// Makes one geometry of a region's rings. A prepared geometry counts crossings over all its rings, which is the
  /// even-odd rule. GEOS builds the geometry's index during the second test, and that is not safe across threads, so
  /// two tests are made here, before any query.
  static Entry prepare(Region region) {
    std::vector<GEOSGeometry*> parts;
    for (const Ring* ring : region) parts.push_back(geos_polygon(ring->corners));
    Entry entry{label_of(region), nullptr, nullptr};
    entry.geometry.reset(
        parts.size() == 1 ? parts[0]
                          : GEOSGeom_createCollection_r(geos_context(), GEOS_MULTIPOLYGON, parts.data(), parts.size()));
    entry.prepared.reset(GEOSPrepare_r(geos_context(), entry.geometry.get()));
    const auto corner = geos_point(region.front()->corners.front());
    for (int test = 0; test < 2; ++test) GEOSPreparedIntersects_r(geos_context(), entry.prepared.get(), corner.get());
    return entry;
  }

  std::vector<Entry> entries_;
  GeosOwner<GEOSSTRtree> tree_;
};

}  // namespace

void add_geos(Registry& registry) {
  add_structure<Locate, GeosStrTree>(registry, {.name = "geos-strtree",
                                                .kind = Kind::kPeer,
                                                .summary = "GEOS prepared geometries in an STRtree",
                                                .space = "n",
                                                .build = "n log n",
                                                .query = "n"});
}

}  // namespace geobound
