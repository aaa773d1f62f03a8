/// What the peers that use GEOS's C interface share: a context, owning pointers, and polygons.
#pragma once

#include <geos_c.h>

#include <algorithm>
#include <memory>
#include <span>

#include "geobound/algorithms/base/geometry/ring.hpp"

namespace geobound {

/// The calling thread's GEOS context. Each thread needs its own, but a geometry may be used with any context.
inline GEOSContextHandle_t geos_context() {
  thread_local const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> context(GEOS_init_r(),
                                                                                                  GEOS_finish_r);
  return context.get();
}

struct GeosDeleter {
  void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(geos_context(), geometry); }
  void operator()(const GEOSPreparedGeometry* prepared) const { GEOSPreparedGeom_destroy_r(geos_context(), prepared); }
  void operator()(GEOSSTRtree* tree) const { GEOSSTRtree_destroy_r(geos_context(), tree); }
};

template <class T>
using GeosOwner = std::unique_ptr<T, GeosDeleter>;

/// A polygon with at least one corner, which the caller owns. GEOS wants a closed ring of four points or more.
inline GEOSGeometry* geos_polygon(std::span<const Point2> corners) {
  auto* const context = geos_context();
  const auto size = static_cast<unsigned>(std::max<std::size_t>(corners.size() + 1, 4));
  GEOSCoordSequence* ring = GEOSCoordSeq_create_r(context, size, 2);
  for (unsigned i = 0; i < size; ++i) {
    const Point2& corner = corners[i < corners.size() ? i : 0];
    GEOSCoordSeq_setXY_r(context, ring, i, corner[0], corner[1]);
  }
  return GEOSGeom_createPolygon_r(context, GEOSGeom_createLinearRing_r(context, ring), nullptr, 0);
}

}  // namespace geobound
