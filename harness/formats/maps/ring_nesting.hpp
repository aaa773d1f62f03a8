/// Gathers rings into polygons, for the files that do not say which hole belongs to which outer ring.
#pragma once

#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

enum class RingRole : std::uint8_t { kOuter, kHole, kUnknown };

struct LooseRing {
  std::span<const Point2> corners;  // Not empty. The first may be repeated at the end.
  RingRole role = RingRole::kUnknown;
  std::size_t polygon = 0;  // From 0, in the order of the outer rings.
};

/// Sets the polygon of each ring of one region, and settles the unknown roles: such a ring is a hole if the smallest
/// ring wholly around it is an outer one. A hole belongs to the outer ring just before it if that polygon contains it,
/// or else to the smallest one around it. For k rings this compares up to k² bounding boxes.
void find_polygons(std::span<LooseRing> rings);

/// Sets the roles by the rule of shapefiles: outer rings run clockwise, and holes the other way. Some programs ignore
/// the rule, which shows in a hole that lies in no outer ring's bounding box. Then all roles are left unknown.
void set_roles_by_direction(std::span<LooseRing> rings);

}  // namespace geobound
