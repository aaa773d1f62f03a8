/// Point location.
#pragma once

#include "geobound/algorithms/location/detail/regions.hpp"
#include "geobound/harness/model/declare.hpp"

namespace geobound {

struct Locate {
  using Object = Ring;
  using Query = Point2;
  static constexpr const char* kName = "locate";
  static constexpr const char* kSummary = "the labels of the rings (label x1 y1 x2 y2 ...) around a point (x y)";

  /// By a ray to the right. The structures look down.
  static std::vector<Id> answer(std::span<const Ring> rings, const Point2& point);

  /// The number of sides.
  static std::size_t size(std::span<const Ring> rings);

  /// Whether their edges are clean.
  static bool admits(std::span<const Ring> rings);

  /// Warns of edges that are not clean, or refuses them if `files.strict`.
  static Instance<Ring, Point2> read(const InputFiles& files);
  static void write(const std::filesystem::path& path, const Instance<Ring, Point2>& instance);
};

}  // namespace geobound
