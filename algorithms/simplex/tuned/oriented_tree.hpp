/// Oriented tree: the tuned structure for simplex queries. A node divides its points into a grid of four by four equal
/// parts. The columns follow a coordinate axis, and the rows follow the cut, a line that roughly halves both the left
/// and the right half of the points. So a thin slanted band of points costs no more than a square does. Segments are
/// divided by their first ends and by their second ends on alternate levels.
///
/// A node stores the boxes of its 16 children, and a leaf its 64 points, in 16-bit coordinates along the rows and
/// columns. A query tests them together with SIMD, and only against the borders that are still undecided for the node.
/// The few points that are too close to a border are tested exactly.
///
/// The worst case does not depend on that filter. The build verifies exactly that the top and bottom row of each half
/// lie on their sides of the cut. So a border misses at least two of the 16 children, and if the filter cannot tell
/// which, exact tests do (see node_guard.hpp). A border thus stays undecided in O(n^a) nodes, where a = log₁₆ 14 <
/// 0.952. An end of a segment gains this on every other level, which gives a = log₂₅₆ (14 · 16) < 0.976.
#pragma once

#include "geobound/algorithms/simplex/detail/sheared_search.hpp"

namespace geobound {

/// OrientedTree<1> reports or counts the points in a Halfplane, Wedge, Triangle or SimplePolygon, boundary included.
/// OrientedTree<2> reports or counts the segments that meet a Line. An id is a position in the input.
///
/// Requires: finite coordinates, and queries that are valid as base/geometry/shapes.hpp describes them.
/// Throws: LimitExceeded if there are too many objects, or if the memory limit is reached. A polygon query throws
/// std::invalid_argument if it finds that the polygon is not simple.
/// Bounds: space O(n). Build O(n log n), unless the input is contrived against the samples that it takes. On any input,
/// a query takes O(n^0.952 + k) for points and O(n^0.976 + k) for segments. If the points or ends are spread evenly
/// over areas, bands or curves, it takes about √n + k and n^(3/4) + k. A count saves the k. A polygon is cut into
/// triangles, each of which costs one query.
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
    count_into(ops, [&](OperationCounter& own) { layout_ = detail::sheared_layout(objects, own); });
  }

  template <class Sink>
  std::size_t sift(const auto& query, Sink& sink, Counter auto& ops) const {
    if (layout_.levels.empty()) return 0;
    std::size_t total = 0;
    count_into(ops, [&](OperationCounter& own) {
      if constexpr (IdSink<Sink>) {
        const auto emit = [&](std::span<const Id> ids) { emit_all(sink, ids); };
        const detail::TakeRun take(emit);
        total = simd::search_layout(layout_, query, &take, own);
      } else {
        total = simd::search_layout(layout_, query, nullptr, own);
      }
    });
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return layout_.bytes(); }

 private:
  detail::ShearedLayout<Ends> layout_;
};

}  // namespace geobound
