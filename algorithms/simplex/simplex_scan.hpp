/// The naive method for simplex queries: test every point, or both ends of every segment, with SIMD.
#pragma once

#include "geobound/algorithms/simplex/detail/sifted_search.hpp"

namespace geobound {

/// SimplexScan<1> reports or counts the points in a Halfplane, Wedge, Triangle or SimplePolygon, boundary included.
/// SimplexScan<2> reports or counts the segments that meet a Line. An id is a position in the input.
///
/// Requires: finite coordinates, and queries that are valid as base/geometry/shapes.hpp describes them.
/// Throws: LimitExceeded if there are too many objects, or if the memory limit is reached. A polygon query throws
/// std::invalid_argument if it finds that the polygon is not simple.
/// Bounds: space, build, query and count O(n). A polygon is cut into triangles, each of which costs one query.
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const SimplexScan<1> scan(points);
///     assert(scan.count(Halfplane{.from = {0, 2}, .to = {1, 2}}) == 2);  // The points with y >= 2.
template <std::size_t Ends>
class SimplexScan : public detail::SiftedSearch<SimplexScan<Ends>> {
 public:
  template <Counter C = NoCounter>
  explicit SimplexScan(std::span<const detail::ObjectWith<Ends>> objects, C&& ops = {}) : blocks_(objects.size()) {
    parallel_blocks(objects.size(), Blocks::kGroup, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      blocks_.fill_group(begin / Blocks::kGroup,
                         [&](std::size_t i) { return std::bit_cast<detail::EndsOf<Ends>>(objects[i]); });
      branch.add(end - begin);
    });
  }

  template <class Sink>
  std::size_t sift(const auto& query, Sink& sink, Counter auto& ops) const {
    const simd::SiftQuery filter = detail::filter_for(query);
    std::array<simd::Sifted, 512> results;
    std::size_t total = 0;
    for (std::size_t first = 0; first < blocks_.block_count(); first += results.size()) {
      const std::size_t count = std::min(results.size(), blocks_.block_count() - first);
      const simd::SiftTotals totals = simd::sift_run(blocks_.array(), first, count, filter, results.data());
      total += totals.inside;
      for (std::size_t i = 0; i < count && totals.unsure > 0; ++i)
        total += blocks_.settle(first + i, query, results[i]);
      if constexpr (IdSink<Sink>) {
        for (std::size_t i = 0; i < count; ++i) {
          detail::emit_bits(sink, results[i].inside,
                            [&](int slot) { return static_cast<Id>((first + i) * Blocks::kBlock + slot); });
        }
      }
    }
    ops.add(blocks_.size());
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return blocks_.bytes(); }

 private:
  using Blocks = detail::ObjectBlocks<Ends>;

  Blocks blocks_;
};

}  // namespace geobound
