/// Point location: which regions contain a point? A region is all rings that have one label, and so may have holes.
#pragma once

#include "geobound/algorithms/location/detail/regions.hpp"
#include "geobound/harness/model/declare.hpp"

namespace geobound {

struct Locate {
  using Object = Ring;
  using Query = Point2;
  static constexpr const char* kName = "locate";
  static constexpr const char* kSummary = "the labels of the rings (label x1 y1 x2 y2 ...) around a point (x y)";

  /// The oracle. It counts the edges that a ray to the right of the point crosses. The structures look downward
  /// instead, so this checks them independently.
  static std::vector<Id> answer(std::span<const Ring> rings, const Point2& point);

  /// The n of this problem: the number of sides of all rings together.
  static std::size_t size(std::span<const Ring> rings);

  /// Whether the edges are clean, as the bounds assume: any two are identical, or share at most an endpoint of both.
  static bool admits(std::span<const Ring> rings);

  /// Warns of edges that are not clean, or refuses them if `files.strict`.
  static Instance<Ring, Point2> read(const InputFiles& files);
  static void write(const std::filesystem::path& path, const Instance<Ring, Point2>& instance);
};

}  // namespace geobound
