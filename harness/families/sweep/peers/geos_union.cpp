/// GEOS's unary union as a peer for `union-area`. It merges neighbouring polygons up an STRtree, and so builds the
/// whole outline of the union. It knows nothing of rectangles, and rounds the points where sides cross.
#include "geobound/harness/families/common/geos_handles.hpp"
#include "geobound/harness/families/sweep/union_area.hpp"

namespace geobound {
namespace {

struct GeosUnionArea {
  /// Returns NaN, which fails the check, if GEOS gives up.
  static double area(std::span<const Box2> boxes) {
    std::vector<GEOSGeometry*> parts;
    parts.reserve(boxes.size());
    for (const auto& [lo, hi] : boxes) {
      if (lo[0] == hi[0] || lo[1] == hi[1]) continue;  // A polygon without area is not valid.
      parts.push_back(geos_polygon(std::array{lo, Point2{lo[0], hi[1]}, hi, Point2{hi[0], lo[1]}}));
    }
    const GeosOwner<GEOSGeometry> all(GEOSGeom_createCollection_r(geos_context(), GEOS_GEOMETRYCOLLECTION, parts.data(),
                                                                  static_cast<unsigned>(parts.size())));
    const GeosOwner<GEOSGeometry> merged(GEOSUnaryUnion_r(geos_context(), all.get()));
    double result = std::numeric_limits<double>::quiet_NaN();
    if (merged) GEOSArea_r(geos_context(), merged.get(), &result);
    return result;
  }
};

}  // namespace

void add_geos_union(Registry& registry) {
  add_area_method<GeosUnionArea>(registry, {.name = "geos-union",
                                            .kind = Kind::kPeer,
                                            .summary = "GEOS unary union; it rounds",
                                            .space = "n^2",
                                            .build = "n^2 log n",
                                            .query = ""});
}

}  // namespace geobound
