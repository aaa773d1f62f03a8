/// The default for point location. Regions are independent of each other, so each goes to the cheapest index that
/// serves it well: a grid if it is small and not crowded; else a tree of boxes; and a trapezoidal map if its outline
/// is intricate, or if the boxes overlap so much that searches in the tree get long. The first two are built in
/// parallel and need no clean edges. Expected space O(n) and query O(log n + k), unless the regions in the map cross.
#pragma once

#include "geobound/algorithms/location/detail/region_grid.hpp"
#include "geobound/algorithms/location/subdivision_locator.hpp"
#include "geobound/algorithms/location/trapezoid_map.hpp"

namespace geobound {

class HybridLocator {
 public:
  template <Counter C = NoCounter>
  explicit HybridLocator(std::span<const Ring> rings, Seed seed = {}, C&& ops = {}) {
    const detail::RegionList list(rings, ops);
    const std::span<const Region> all = list.regions();
    Buffer<std::uint8_t> for_map =
        tabulate(all.size(), ops, [&](std::size_t i) -> std::uint8_t { return is_intricate(all[i]) ? 1 : 0; });
    const Buffer<Id> plain = ids_where(all.size(), ops, [&](Id i) { return for_map[i] == 0; });
    const auto regions_of = [&](const Buffer<Id>& ids) {
      return tabulate(ids.size(), ops, [&](std::size_t i) { return all[ids[i]]; });
    };

    Buffer<std::uint8_t> taken;
    grid_ = plain.size() == all.size() ? detail::RegionGrid(all, taken, ops)
                                       : detail::RegionGrid(regions_of(plain), taken, ops);
    Buffer<Id> rest = ids_where(plain.size(), ops, [&](Id i) { return taken[i] == 0; });
    for (Id& id : rest) id = plain[id];
    tree_ = detail::RegionTree(regions_of(rest), ops);
    if (tree_.has_search_above(kLongestSearch, ops)) {
      tree_ = {};
      for (const Id id : rest) for_map[id] = 1;
    }
    const Buffer<Region> hard = detail::regions_where(all, ops, [&](Id i) { return for_map[i] != 0; });
    if (!hard.empty()) map_.emplace(std::span<const Region>(hard), seed, ops);
  }

  template <Counter C = NoCounter>
  void report(const Point2& point, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&point, 1}, sink, ops, [](std::size_t /*query*/) {});
  }

  void report_batch(std::span<const Point2> points, AnswerList& answers, Counter auto& ops) const {
    for_each_group(points, [&](std::size_t /*offset*/, std::span<const Point2> group) {
      report_group(group, answers, ops, [&](std::size_t /*query*/) { answers.end_answer(); });
    });
  }

  void count_batch(std::span<const Point2> points, std::span<std::size_t> counts, Counter auto& ops) const {
    std::size_t count = 0;
    const auto tally = [&](Id /*label*/) { ++count; };
    for_each_group(points, [&](std::size_t offset, std::span<const Point2> group) {
      report_group(group, tally, ops, [&](std::size_t i) { counts[offset + i] = std::exchange(count, 0); });
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(grid_, tree_) + (map_ ? map_->bytes() : 0); }

 private:
  /// Past either, a path through the trapezoidal map is cheaper.
  static constexpr std::size_t kHeaviestStrip = 512;
  static constexpr std::size_t kLongestSearch = 1024;

  static bool is_intricate(Region region) {
    return side_count(region) > kHeaviestStrip && detail::StripPlan(region).heaviest_load() > kHeaviestStrip;
  }

  void report_group(std::span<const Point2> points, IdSink auto& sink, Counter auto& ops, const auto& done) const {
    std::array<detail::RegionGrid::Candidates, kGroupSize> candidates;
    std::array<Location, kGroupSize> locations;
    grid_.find_candidates(points, candidates, ops);
    if (map_) map_->locate_group(points, locations, ops);
    const auto finish = [&](std::size_t i) {
      grid_.report(points[i], candidates[i], sink, ops);
      if (map_) map_->report_located(points[i], locations[i], sink, ops);
      done(i);
    };
    if (!tree_.empty()) return tree_.report_group(points, sink, ops, finish);
    for (std::size_t i = 0; i < points.size(); ++i) finish(i);
  }

  detail::RegionGrid grid_;
  detail::RegionTree tree_;
  std::optional<SubdivisionLocator<TrapezoidMap<>>> map_;
};

}  // namespace geobound
