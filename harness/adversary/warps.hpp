/// Random maps of space. None knows a structure or a workload: they take their places and scales from the input.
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

/// The anchors are points of the input, which have this many dimensions.
SpaceWarp random_warp(const std::array<Point3, 3>& anchors, std::size_t dimensions, Random& random);

}  // namespace geobound
