/// A tree of the regions' bounding boxes. A query finds the boxes that contain the point, and tests the region of each.
/// The rings may cross and overlap. Space O(n), build O(n log n). A query can take O(n) where many boxes overlap.
#pragma once

#include "geobound/algorithms/base/containers/box_tree.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/region_table.hpp"

namespace geobound::detail {

class RegionTree {
 public:
  RegionTree() = default;

  RegionTree(std::span<const Region> regions, Counter auto& ops) {
    Buffer<Id> handles;
    table_ = RegionTable(regions, handles, ops);
    boxes_ = BoxTree<2>(std::move(handles), [&](Id handle) { return table_.bounds(handle); }, ops);
  }

  /// Reports the answers of at most kGroupSize points, one after another, and calls done(i) after those of point i.
  /// A region is prefetched when its box is found, and waits in a queue to be tested, by when its data has arrived.
  void report_group(std::span<const Point2> points, IdSink auto& sink, Counter auto& ops, const auto& done) const {
    constexpr Id kEndOfQuery = ~Id{0};
    std::array<Id, 4 * kGroupSize> queue;
    std::size_t waiting = 0;
    std::size_t query = 0;
    const auto flush = [&] {
      for (const Id handle : std::span(queue).first(std::exchange(waiting, 0))) {
        handle == kEndOfQuery ? done(query++) : table_.report_if_inside(handle, points[query], sink, ops);
      }
    };
    const auto push = [&](Id handle) {
      if (handle != kEndOfQuery) table_.prefetch(handle);
      queue[waiting++] = handle;
      if (waiting == queue.size()) flush();
    };
    search(points, ops, push, [&](std::size_t /*query*/) { push(kEndOfQuery); });
    flush();
  }

  /// Searches for the centre of every 61st box, and says whether any of these searches takes more than `operations`.
  /// Each box that is found is charged kFanOut operations, for the test of its region.
  [[nodiscard]] bool has_search_above(std::size_t operations, Counter auto& ops) const {
    constexpr std::size_t kStride = 61;
    for (std::size_t position = 0; position < boxes_.ids().size(); position += kStride) {
      const Box2 box = boxes_.box(position);
      const Point2 centre{box.lo[0] / 2 + box.hi[0] / 2, box.lo[1] / 2 + box.hi[1] / 2};
      OperationCounter cost;
      search({&centre, 1}, cost, [&](Id /*handle*/) { cost.add(BoxTree<2>::kFanOut); }, [](std::size_t /*query*/) {});
      ops.add(cost.work());
      if (cost.work() > operations) return true;
    }
    return false;
  }

  [[nodiscard]] bool empty() const { return boxes_.ids().empty(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(table_, boxes_); }

 private:
  /// Calls candidate(handle) for each box that contains a point, and done(i) after the boxes of point i.
  void search(std::span<const Point2> points, Counter auto& ops, const auto& candidate, const auto& done) const {
    std::array<Box2, kGroupSize> queries;
    for (std::size_t i = 0; i < points.size(); ++i) queries[i] = {points[i], points[i]};
    boxes_.search(
        std::span(queries).first(points.size()), ops,
        [&](std::size_t /*query*/, IndexRange positions) {
          for (const Id handle : slice(boxes_.ids(), positions)) candidate(handle);
        },
        [&](std::size_t /*query*/, std::size_t position) { candidate(boxes_.ids()[position]); }, done);
  }

  RegionTable table_;
  BoxTree<2> boxes_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RegionTree);
