/// A BoxGrid with a table of its own: an index of those regions that suit a uniform grid. The space is O(n), and a
/// query tests at most 64 regions.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/box_grid.hpp"
#include "geobound/algorithms/location/detail/region_table.hpp"

namespace geobound::detail {

class RegionGrid {
 public:
  /// The regions that one point has yet to be tested against.
  struct Candidates {
    std::uint32_t count;
    std::array<Id, BoxGrid::kMostInCell> handles;
  };

  RegionGrid() = default;

  /// Sets taken[i] to 1 if the grid takes regions[i], and to 0 if the caller must store that region elsewhere.
  RegionGrid(std::span<const Region> regions, Buffer<std::uint8_t>& taken, Counter auto& ops) {
    Buffer<Id> handles;
    table_ = RegionTable(regions, handles, ops);
    Buffer<Id> refused = handles;
    grid_ = BoxGrid(refused, [&](Id handle) { return table_.bounds(handle); }, ops);
    taken.assign(regions.size(), 1);
    for (const Id handle : refused) taken[count_leading(handles, [&](Id other) { return other < handle; }, ops)] = 0;
  }

  /// The first half of a query: for each of at most kGroupSize points, finds the regions whose rounded boxes contain
  /// it.
  void find_candidates(std::span<const Point2> points, std::span<Candidates> found, Counter auto& ops) const {
    CandidateList<BoxGrid::kMostInCell> list;
    grid_.find(points, list, ops);
    for (Candidates& candidates : found.first(points.size())) candidates.count = 0;
    for (const auto [handle, point] : list.all()) found[point].handles[found[point].count++] = handle;
  }

  /// The second half: tests the candidates of one point exactly.
  void report(const Point2& point, const Candidates& candidates, IdSink auto& sink, Counter auto& ops) const {
    for (const Id handle : std::span(candidates.handles).first(candidates.count)) {
      table_.report_if_inside(handle, point, sink, ops);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(grid_, table_); }

 private:
  RegionTable table_;
  BoxGrid grid_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RegionGrid);
