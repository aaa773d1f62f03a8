/// The default for point location. Whether a region contains a point does not depend on the other regions, so each
/// region can go to the cheapest of three indexes that suits it, and a query asks all three:
///
/// - a uniform grid takes the regions that span few cells, none of which holds many other regions;
/// - a tree of bounding boxes takes the regions that the grid refuses;
/// - a trapezoidal map takes the regions with an intricate outline, such as a comb. It also takes all regions of the
///   tree, if their boxes overlap so much that a sample search in the tree is long.
///
/// The grid and the tree are preferred because they are built in parallel, and do not mind edges that cross.
#pragma once

#include "geobound/algorithms/location/detail/region_grid.hpp"
#include "geobound/algorithms/location/subdivision_locator.hpp"
#include "geobound/algorithms/location/trapezoid_map.hpp"

namespace geobound {

/// Reports the labels of the regions that contain a point. The rings with one label form a region by the even-odd rule,
/// and a region includes its boundary. Rings may cross and overlap.
///
/// Requires: finite coordinates.
/// Throws: std::invalid_argument for a label above kMaxLabel. LimitExceeded if there are too many corners, or if the
/// memory limit is reached.
/// Bounds: expected space O(n), build O(n log n) and query O(log n + k). The exceptions of SubdivisionLocator apply to
/// the regions in the trapezoidal map, and the searches in the tree are checked only on a sample of points.
///
/// Example:
///
///     const std::vector<Ring> rings{{.label = 7, .corners = {{0, 0}, {4, 0}, {0, 4}}},
///                                   {.label = 8, .corners = {{4, 0}, {4, 4}, {0, 4}}}};
///     const HybridLocator locator(rings);
///     std::vector<Id> found;
///     locator.report({1, 1}, [&](Id label) { found.push_back(label); });
///     assert(found == std::vector<Id>{7});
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
  /// The most sides in one strip of a region (see StripPolygon), and the most operations for one search in the tree.
  /// Beyond either limit, a query in the trapezoidal map is cheaper.
  static constexpr std::size_t kHeaviestStrip = 512;
  static constexpr std::size_t kLongestSearch = 1024;

  static bool is_intricate(Region region) {
    return side_count(region) > kHeaviestStrip && detail::StripPlan(region).heaviest_load() > kHeaviestStrip;
  }

  /// Reports the answers of at most kGroupSize points, and calls done(i) after those of point i.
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
