/// Segments in a tree of their bounding boxes (Guttman 1984). It takes any segments and is quick on short ones, but a
/// query must test every segment whose box it meets: all n of them for a tiny window among long diagonals.
/// Space O(n), build O(n log n), query O(n).
#pragma once

#include "algorithms/core/box_tree.hpp"
#include "algorithms/core/id_sets.hpp"
#include "algorithms/core/segments.hpp"
#include "algorithms/core/sink.hpp"

namespace geobound {

class BoundingBoxIndex {
 public:
  BoundingBoxIndex() = default;

  template <Counter C = NoCounter>
  explicit BoundingBoxIndex(std::span<const Segment> segments, C&& ops = {})
      : BoundingBoxIndex(segments, all_ids(segments.size(), ops), ops) {}

  /// Takes only the segments with these ids.
  BoundingBoxIndex(std::span<const Segment> segments, Buffer<Id> ids, Counter auto& ops)
      : tree_(std::move(ids), [&](Id id) { return bounds_of(segments[id]); }, ops) {
    const std::span<const Id> order = tree_.ids();
    falling_ = tabulate(ceil_div(order.size(), 8), ops, [&](std::size_t byte) {
      std::uint8_t bits = 0;
      for (std::size_t i = 8 * byte; i < std::min(8 * byte + 8, order.size()); ++i) {
        const Segment segment = left_to_right(segments[order[i]]);
        bits |= static_cast<unsigned>(segment.to[1] < segment.from[1]) << (i % 8);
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
    search(windows, ops, [&](std::size_t /*query*/, IndexRange hits) { tree_.emit(hits, sink, ops); }, done);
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
      search(
          group, ops, [&](std::size_t query, IndexRange hits) { counts[offset + query] += hits.size(); },
          [](std::size_t /*query*/) {});
    });
  }

  [[nodiscard]] std::size_t size() const { return tree_.ids().size(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, falling_); }

 private:
  void search(std::span<const Box2> windows, Counter auto& ops, const auto& visit, const auto& done) const {
    const auto test_exactly = [&](std::size_t query, std::uint32_t position) {
      ops.add();
      if (intersects(segment_at(position), windows[query])) visit(query, IndexRange{position, position + 1});
    };
    tree_.search(windows, ops, visit, test_exactly, done);
  }

  /// A segment is one of the two diagonals of its box.
  [[nodiscard]] Segment segment_at(std::size_t position) const {
    const Box2 box = tree_.box(position);
    const std::array ys{box.lo[1], box.hi[1]};
    const std::size_t falls = (falling_[position / 8] >> (position % 8)) % 2;
    return {{box.lo[0], ys[falls]}, {box.hi[0], ys[1 - falls]}};
  }

  BoxTree<2> tree_;
  Buffer<std::uint8_t> falling_;  // A bit for each position.
};

}  // namespace geobound
