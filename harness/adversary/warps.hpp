/// A warp is a random map of space that squeezes, crowds, shears, bends, shifts or snaps points. The warps are the same
/// for every structure and workload, so the search is not biased toward a known weakness.
#pragma once

#include <functional>
#include <string>

#include "geobound/generators/random.hpp"
#include "geobound/harness/model/scene.hpp"

namespace geobound {

struct SpaceWarp {
  std::string name;
  std::function<Point3(Point3)> map;
};

/// Draws a warp. The anchors are three points of the input. They give the warp its centre, direction and scale, so that
/// it suits input of any position and size. Requires 1 <= dimensions <= 3.
SpaceWarp random_warp(const std::array<Point3, 3>& anchors, std::size_t dimensions, Random& random);

}  // namespace geobound
