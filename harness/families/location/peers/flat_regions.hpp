/// Holds regions in the point type of another library, so that its own test of a point against a ring can be used. No
/// library has our regions of several rings, so the results for the rings are combined here, by the even-odd rule.
#pragma once

#include "geobound/algorithms/location/location.hpp"
#include "geobound/harness/families/location/problems.hpp"

namespace geobound {

enum class RingSide : std::uint8_t { kOutside, kBoundary, kInside };

/// All corners lie in one array. Each ring is closed: its first corner is repeated at its end, and again until the ring
/// has the four points that the libraries ask for.
template <class Corner>
class FlatRegions {
 public:
  FlatRegions() = default;

  explicit FlatRegions(std::span<const Region> regions) : loops_(regions.size()) {
    std::size_t total = 0;
    for (std::size_t region = 0; region < regions.size(); ++region) {
      Id next = kNoId;
      for (const Ring* ring : regions[region]) {
        if (ring != regions[region].front()) {
          next = static_cast<Id>(loops_.size());
          loops_.push_back(Loop(loops_[region]));
        }
        const std::size_t begin = std::exchange(total, total + std::max<std::size_t>(ring->corners.size() + 1, 4));
        loops_[region] = {ring->label, static_cast<Id>(begin), static_cast<Id>(total), next};
      }
    }
    corners_.resize(checked_object_count(total));
    NoCounter ops;
    parallel_for(regions.size(), ops, [&](std::size_t region) { copy_corners(regions[region], loops_[region]); });
  }

  /// Reports the region's label if the region contains a point. side_of(corners) places that point against one ring.
  void report_if_inside(Id region, const auto& side_of, IdSink auto& sink) const {
    bool odd = false;
    for (Id i = region; i != kNoId; i = loops_[i].next) {
      const RingSide side = side_of(std::span(corners_.data() + loops_[i].begin, corners_.data() + loops_[i].end));
      odd = side == RingSide::kBoundary || odd != (side == RingSide::kInside);
      if (side == RingSide::kBoundary) break;
    }
    if (odd) sink(loops_[region].label);
  }

 private:
  struct Loop {
    Id label;
    Id begin;
    Id end;
    Id next;  // Another ring of the same region, or kNoId.
  };

  /// A region's loops are linked from its last ring to its first.
  void copy_corners(Region region, const Loop& last) {
    const Loop* loop = &last;
    for (std::size_t ring = region.size(); ring-- > 0;) {
      const std::vector<Point2>& corners = region[ring]->corners;
      for (std::size_t i = 0; i < loop->end - loop->begin; ++i) {
        const Point2& corner = corners[i < corners.size() ? i : 0];
        corners_[loop->begin + i] = Corner(corner[0], corner[1]);
      }
      if (ring > 0) loop = &loops_[loop->next];
    }
  }

  Buffer<Loop> loops_;  // Entry i is the last ring of region i, so a region of one ring needs a single look-up.
  Buffer<Corner> corners_;
};

}  // namespace geobound
