/// Segments in a tree of their bounding boxes (Guttman 1984). It takes any segments and is quick on short ones, but a
/// query must test every segment whose box it meets: all n of them for a tiny window among long diagonals.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/containers/box_tree.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

/// Reports or counts the segments that meet a closed rectangle, the window. The segments may cross. A segment's id is
/// its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on both axes of a window. A window's bounds may be infinite.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query and count O(n) at worst.
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 0}, {4, 4}}, {{0, 3}, {3, 6}}};
///     const BoundingBoxIndex index(segments);
///     std::vector<Id> found;
///     index.report({.lo = {2, 1}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(index.count({.lo = {3, 0}, .hi = {4, 1}}) == 0);  // This window meets only the box of segment 0.
class BoundingBoxIndex {
 public:
  BoundingBoxIndex() = default;

  template <Counter C = NoCounter>
  explicit BoundingBoxIndex(std::span<const Segment> segments, C&& ops = {})
      : BoundingBoxIndex(segments, all_ids(segments.size(), ops), ops) {}

  /// Takes only the segments with these ids.
  BoundingBoxIndex(std::span<const Segment> segments, Buffer<Id> ids, Counter auto& ops) {
    if (ids.empty()) return;
    ids = BoxTree<2>::grouped(std::move(ids), [&](Id id) { return bounds_of(segments[id]); }, ops);
    const auto box_at = [segment_at = gathered(segments, ids)](std::size_t i) { return bounds_of(segment_at(i)); };
    tree_ = BoxTree<2>::in_given_order(std::move(ids), box_at, ops);
    falling_ = tabulate(ceil_div(segments.size(), 8), ops, [&](std::size_t byte) {
      std::uint8_t bits = 0;
      for (std::size_t id = 8 * byte; id < std::min(8 * byte + 8, segments.size()); ++id) {
        const auto& [from, to] = segments[id];
        bits |= static_cast<unsigned>((from[0] < to[0]) != (from[1] < to[1])) << (id % 8);
      }
      return bits;
    });
  }

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&window, 1}, sink, ops, [](std::size_t /*query*/) {});
  }

  /// Answers at most kGroupSize windows, and calls done(i) after the answers of window i.
  void report_group(std::span<const Box2> windows, IdSink auto& sink, Counter auto& ops, const auto& done) const {
    const auto inside = [&](std::size_t /*query*/, IndexRange hits) { tree_.emit(hits, sink, ops); };
    const auto leaf = [&](std::size_t query, std::uint32_t node) {
      emit_selected(sink, 0, kLeaf, [&](std::size_t /*first*/, std::size_t /*count*/, Id* out) {
        return select_in_leaf(node, windows[query], out, ops);
      });
    };
    tree_.search_to_leaves(windows, ops, inside, leaf, done);
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box2& window, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch({&window, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box2> windows, std::span<std::size_t> counts, C&& ops = {}) const {
    std::fill(counts.begin(), counts.end(), 0);
    for_each_group(windows, [&](std::size_t offset, std::span<const Box2> group) {
      const auto inside = [&](std::size_t query, IndexRange hits) { counts[offset + query] += hits.size(); };
      const auto leaf = [&](std::size_t query, std::uint32_t node) {
        std::array<Id, kLeaf + kWriteSlack> hits;
        counts[offset + query] += select_in_leaf(node, group[query], hits.data(), ops);
      };
      tree_.search_to_leaves(group, ops, inside, leaf, [](std::size_t /*query*/) {});
    });
  }

  [[nodiscard]] std::size_t size() const { return tree_.ids().size(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, falling_); }

 private:
  static constexpr std::uint32_t kLeaf = BoxTree<2>::kFanOut;

  /// Writes the ids of a leaf's segments that meet the window to `out`, and returns their number. If a segment's box
  /// meets the window and lies within it on one axis, the segment must meet the window too. The other boxes that meet
  /// the window hold one of its corners, and only their segments need the exact test.
  std::size_t select_in_leaf(std::uint32_t node, const Box2& window, Id* out, Counter auto& ops) const {
    const Id* ids = &tree_.ids()[kLeaf * node];
    auto [kept, doubtful] = simd::select_boxes(tree_.leaf_bounds(node), ids, window, out);
    ops.add(kept + std::popcount(doubtful));
    for (; doubtful != 0; doubtful &= doubtful - 1) {
      const int slot = std::countr_zero(doubtful);
      out[kept] = ids[slot];
      kept += intersects(segment_at(kLeaf * node + slot), window) ? 1 : 0;
    }
    return kept;
  }

  /// Segments are not stored. Each is one of the two diagonals of its box, and its bit in falling_ says which.
  [[nodiscard]] Segment segment_at(std::size_t position) const {
    const Box2 box = tree_.box(position);
    const std::array ys{box.lo[1], box.hi[1]};
    const Id id = tree_.ids()[position];
    const std::size_t falls = (falling_[id / 8] >> (id % 8)) % 2;
    return {{box.lo[0], ys[falls]}, {box.hi[0], ys[1 - falls]}};
  }

  BoxTree<2> tree_;
  Buffer<std::uint8_t> falling_;  // A bit for each id: set if the segment falls from left to right.
};

}  // namespace geobound
