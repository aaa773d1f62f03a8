/// Oriented tree: the tuned structure for simplex queries. A node cuts its points into a grid of four by four parts
/// along their principal axes, and keeps a rotated bounding box around each part. So a thin slanted band of points
/// costs no more than a square does. A set of segments gets two boxes, one for each end.
///
/// A query goes down level by level. With SIMD it tests the 16 boxes of a node, or the 32 points of a leaf, together,
/// and only against the sides of the query that cross them. Points are tested first with 16-bit coordinates, then in
/// doubles, and then exactly; each stage takes only what the one before could not decide. A node whose points are too
/// close to a line for floating point to separate them is called thin, and also stores its exact convex hull.
#pragma once

#include "geobound/algorithms/simplex/detail/oriented_build.hpp"

namespace geobound {

/// OrientedTree<1> reports or counts the points in a Halfplane, Wedge, Triangle or SimplePolygon, boundary included.
/// OrientedTree<2> reports or counts the segments that meet a Line. An id is a position in the input.
///
/// Requires: finite coordinates, and queries that are valid as base/geometry/shapes.hpp describes them.
/// Throws: LimitExceeded if there are too many objects, or if the memory limit is reached. A polygon query throws
/// std::invalid_argument if it finds that the polygon is not simple.
/// Bounds: space O(n), build O(n log n). A query typically takes √n + k, or n^(3/4) + k among long segments, and a
/// count saves the k. Unlike a partition tree, it has no proven bound below O(n). A polygon is cut into triangles, each
/// of which costs one query.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const OrientedTree<1> tree(points);
///     assert(tree.count(SimplePolygon{{{0, 0}, {5, 0}, {5, 3}, {0, 3}}}) == 2);
///
///     const std::vector<Segment> segments{{{0, 0}, {1, 4}}, {{2, 3}, {5, 3}}};
///     assert(OrientedTree<2>(segments).count(Line{.from = {0, 2}, .to = {1, 2}}) == 1);
template <std::size_t Ends>
class OrientedTree : public detail::SiftedSearch<OrientedTree<Ends>> {
 public:
  template <Counter C = NoCounter>
  explicit OrientedTree(std::span<const detail::ObjectWith<Ends>> objects, C&& ops = {}) {
    count_into(ops, [&](OperationCounter& own) { layout_ = detail::oriented_layout(objects, own); });
  }

  std::size_t sift(const auto& query, auto& sink, Counter auto& ops) const {
    if (layout_.levels.empty()) return 0;
    const simd::SiftQuery filter = detail::filter_for(query);
    simd::BlockVisit root{0, filter.all_lines};
    return sift_nodes(layout_.levels.size() - 1, {&root, 1}, query, filter, sink, ops);
  }

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(layout_.blocks, layout_.codes, layout_.ids, layout_.levels);
  }

 private:
  static constexpr std::size_t kFanOut = simd::CellBlock::kSize;
  static constexpr std::size_t kNodesAtOnce = 64;

  using Level = typename detail::OrientedLayout<Ends>::Level;

  template <class Sink>
  std::size_t sift_nodes(std::size_t height, std::span<simd::BlockVisit> nodes, const auto& query,
                         const simd::SiftQuery& filter, Sink& sink, Counter auto& ops) const {
    const Level& level = layout_.levels[height];
    std::size_t total = level.hull_corners > 0 ? settle_thin_nodes(level, nodes, query, sink, ops) : 0;
    std::array<simd::Sifted, kNodesAtOnce> results;
    std::array<simd::BlockVisit, kNodesAtOnce * kFanOut> next;
    for (std::size_t first = 0; first < nodes.size(); first += kNodesAtOnce) {
      const auto visits = nodes.subspan(first, std::min(kNodesAtOnce, nodes.size() - first));
      const simd::SiftTotals totals = simd::sift_cells({level.cells.data(), level.children, level.magnitudes.data()},
                                                       visits, filter, results.data(), next.data());
      ops.add(visits.size() * kFanOut);
      total += totals.inside * level.objects_per_child;
      if constexpr (IdSink<Sink>) {
        for (std::size_t i = 0; i < visits.size(); ++i) emit_children(level, visits[i].block, results[i].inside, sink);
      }
      const std::span crossed(next.data(), totals.unsure);
      total += height > 0 ? sift_nodes(height - 1, crossed, query, filter, sink, ops)
                          : sift_blocks(crossed, query, filter, sink, ops);
    }
    return total;
  }

  template <class Sink>
  std::size_t sift_blocks(std::span<const simd::BlockVisit> visits, const auto& query, const simd::SiftQuery& filter,
                          Sink& sink, Counter auto& ops) const {
    std::array<simd::Sifted, kNodesAtOnce * kFanOut> results;
    auto [total, unsure] = sift_coarsely(visits, filter, results);
    ops.add(visits.size() * simd::PointBlock::kSize);
    if (unsure > 0) total += settle_blocks(visits, results, query, filter, ops);
    if constexpr (IdSink<Sink>) {
      for (std::size_t i = 0; i < visits.size(); ++i) {
        const Id* ids = &layout_.ids[visits[i].block * simd::PointBlock::kSize];
        detail::emit_bits(sink, results[i].inside, [ids](int slot) { return ids[slot]; });
      }
    }
    return total;
  }

  /// Tests the blocks with their 16-bit coordinates. If that leaves points undecided in three of the first six blocks,
  /// as happens along a thin band, the remaining blocks skip this stage and are marked as wholly undecided.
  simd::SiftTotals sift_coarsely(std::span<const simd::BlockVisit> visits, const simd::SiftQuery& filter,
                                 std::span<simd::Sifted> results) const {
    constexpr std::size_t kProbes = 6;
    const simd::BlockArray<simd::CodedBlock> codes{layout_.codes.data(), layout_.ids.size(), nullptr};
    const std::size_t probes = std::min(kProbes, visits.size());
    const simd::SiftTotals first = simd::sift_codes(codes, visits.first(probes), filter, results.data());
    const auto failures =
        std::ranges::count_if(results.first(probes), [](simd::Sifted block) { return block.unsure != 0; });
    if (failures >= std::ptrdiff_t{kProbes / 2}) {
      std::ranges::fill(results.first(visits.size()).subspan(probes), simd::Sifted{0, ~0U});
      return first;
    }
    const simd::SiftTotals rest = simd::sift_codes(codes, visits.subspan(probes), filter, results.data() + probes);
    return {first.inside + rest.inside, first.unsure + rest.unsure};
  }

  /// Decides the objects that sift_coarsely() left undecided, in doubles or else exactly. Returns how many of them are
  /// inside.
  std::size_t settle_blocks(std::span<const simd::BlockVisit> visits, std::span<simd::Sifted> results,
                            const auto& query, const simd::SiftQuery& filter, Counter auto& ops) const {
    std::array<simd::BlockVisit, kNodesAtOnce * kFanOut> open;
    std::array<std::uint16_t, kNodesAtOnce * kFanOut> positions;
    std::size_t count = 0;
    for (std::size_t i = 0; i < visits.size(); ++i) {
      open[count] = visits[i];
      positions[count] = static_cast<std::uint16_t>(i);
      count += results[i].unsure != 0 ? 1 : 0;
    }
    std::array<simd::Sifted, kNodesAtOnce * kFanOut> finer;
    simd::sift_points(layout_.blocks.array(), std::span(open).first(count), filter, finer.data());
    std::size_t more = 0;
    for (std::size_t i = 0; i < count; ++i) {
      simd::Sifted& result = results[positions[i]];
      simd::Sifted rest{finer[i].inside & result.unsure, finer[i].unsure & result.unsure};
      ops.add(std::popcount(rest.unsure));
      layout_.blocks.settle(open[i].block, query, rest);
      result.inside |= rest.inside;
      more += std::popcount(rest.inside);
    }
    return more;
  }

  /// Reports all objects of the children whose bits are set. The ids of neighbouring children are copied in one piece.
  void emit_children(const Level& level, std::size_t node, std::uint32_t bits, auto& sink) const {
    while (bits != 0) {
      const int first = std::countr_zero(bits);
      const int run = std::countr_one(bits >> first);
      const std::size_t each = level.objects_per_child;
      emit_all(sink, std::span(layout_.ids).subspan((node * kFanOut + first) * each, run * each));
      bits &= ~0U << (first + run);
    }
  }

  /// Tests the thin nodes exactly, by their hulls, since floating point cannot decide points that are on a border or
  /// within a rounding error of it. Nodes that turn out to be wholly inside or outside are removed from `nodes`.
  /// Reports the objects of those inside, and returns their number.
  template <class Sink>
  std::size_t settle_thin_nodes(const Level& level, std::span<simd::BlockVisit>& nodes, const auto& query, Sink& sink,
                                Counter auto& ops) const {
    std::size_t total = 0;
    std::size_t kept = 0;
    for (const simd::BlockVisit visit : nodes) {
      const detail::ConvexCell* hulls = &level.hulls[visit.block * Ends];
      const detail::Placement placement =
          hulls->empty() ? detail::Placement::kCrossed : place({hulls, Ends}, query, ops);
      if (placement == detail::Placement::kCrossed) nodes[kept++] = visit;
      if (placement != detail::Placement::kInside) continue;
      const auto rest = std::span(layout_.ids).subspan(visit.block * kFanOut * level.objects_per_child);
      const auto ids = rest.first(std::min(rest.size(), kFanOut * level.objects_per_child));
      if constexpr (IdSink<Sink>) emit_all(sink, ids);
      total += ids.size();
    }
    nodes = nodes.first(kept);
    return total;
  }

  static detail::Placement place(std::span<const detail::ConvexCell> hulls, const detail::ConvexRange& range,
                                 Counter auto& ops) {
    return detail::placement_of(hulls[0], range.borders(), ops);
  }

  static detail::Placement place(std::span<const detail::ConvexCell> hulls, const Line& line, Counter auto& ops) {
    const std::optional<int> first = detail::common_side(hulls[0], line, ops);
    const std::optional<int> second = detail::common_side(hulls[1], line, ops);
    if (first == 0 || second == 0) return detail::Placement::kInside;
    if (!first || !second) return detail::Placement::kCrossed;
    return first == second ? detail::Placement::kOutside : detail::Placement::kInside;
  }

  detail::OrientedLayout<Ends> layout_;
};

}  // namespace geobound
