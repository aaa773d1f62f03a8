/// Slab decomposition (Dobkin and Lipton 1976): draw a vertical line through every vertex, and list for each slab
/// between two lines its edges from bottom to top. One binary search finds the slab of a point, and a second one finds
/// its place in that list. A long edge is listed in many slabs, which is why the space can be quadratic.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/location/detail/planar_graph.hpp"

namespace geobound {

/// Finds the edges directly below and above a point. Most programs use it as SubdivisionLocator<Slabs>, which makes the
/// graph from rings.
///
/// Requires: finite coordinates, and a graph as detail/planar_graph.hpp describes it, with `bottom_to_top` filled in.
/// Throws: LimitExceeded if the lists would pass the memory limit. Their size is checked before they are allocated.
/// Bounds: space and build O(n²), query O(log n).
///
/// Example:
///
///     NoCounter ops;
///     const Slabs slabs({.vertices = {{0, 0}, {4, 0}, {4, 4}},
///                        .edges = {{0, 1}, {0, 2}},
///                        .segments = {{{0, 0}, {4, 0}}, {{0, 0}, {4, 4}}},
///                        .bottom_to_top = {0, 1},
///                        .input_position = {0, 1}},
///                       ops);
///     const Location location = slabs.locate({3, 1});
///     assert(location.below == 0 && location.above == 1);
class Slabs {
 public:
  template <Counter C>
  Slabs(detail::PlanarGraph graph, C& ops)
      : vertices_(std::move(graph.vertices)), segments_(std::move(graph.segments)), starts_(vertices_.size() + 2, 0) {
    // Count the edges of each slab: an edge adds one where it starts, and takes one away where it ends.
    for (const detail::Edge& edge : graph.edges) {
      ++starts_[edge.from + 1];
      --starts_[edge.to + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ops.add(graph.edges.size() + starts_.size());
    const std::size_t total = prefix_sums(starts_, ops);
    require_memory(static_cast<double>(total) * sizeof(Id));
    lists_.resize(total);

    // Append the edges to their slabs from bottom to top, so that no list needs sorting. A task fills a range of slabs.
    constexpr std::size_t kTasks = 32;
    const std::size_t slabs = vertices_.size() + 1;
    const auto deal_out = [&](std::size_t begin, std::size_t end, C& branch) {
      std::vector<std::size_t> next(starts_.data() + begin, starts_.data() + end);
      for (const Id id : graph.bottom_to_top) {
        const detail::Edge edge = graph.edges[id];
        const std::size_t stop = std::min<std::size_t>(edge.to + 1, end);
        for (std::size_t slab = std::max<std::size_t>(edge.from + 1, begin); slab < stop; ++slab) {
          lists_[next[slab - begin]++] = id;
        }
      }
      branch.add(graph.edges.size() + starts_[end] - starts_[begin]);
    };
    parallel_blocks(slabs, std::max<std::size_t>(1024, ceil_div(slabs, kTasks)), ops, deal_out);
  }

  template <Counter C = NoCounter>
  [[nodiscard]] Location locate(const Point2& point, C&& ops = {}) const {
    const Id slab = count_leading(vertices_, [&](const Point2& vertex) { return vertex <= point; }, ops);
    const std::span<const Id> list(lists_.data() + starts_[slab], lists_.data() + starts_[slab + 1]);
    const Id under = count_leading(list, [&](Id edge) { return side_of(segments_[edge], point) >= 0; }, ops);
    Location location;
    if (slab > 0 && vertices_[slab - 1] == point) location.vertex = slab - 1;
    if (under < list.size()) location.above = list[under];
    if (under > 0) {
      location.below = list[under - 1];
      location.on_edge = side_of(segments_[location.below], point) == 0;
    }
    return location;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(vertices_, segments_, starts_, lists_); }

 private:
  Buffer<Point2> vertices_;
  Buffer<Segment> segments_;
  /// Slab i lies between the vertices i - 1 and i. Its edges are in lists_, from starts_[i] up to starts_[i + 1].
  Buffer<std::size_t> starts_;
  Buffer<Id> lists_;
};

}  // namespace geobound
