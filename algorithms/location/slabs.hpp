/// Slab decomposition (Dobkin and Lipton 1976): a vertical line through every vertex, and for each slab between two
/// lines its edges from bottom to top. Two binary searches locate a point. Query O(log n); space and build O(n²).
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/location/detail/planar_graph.hpp"

namespace geobound {

class Slabs {
 public:
  /// Slab i lies between the vertices i - 1 and i. Throws LimitExceeded before it starts if the lists would not fit.
  template <Counter C>
  Slabs(detail::PlanarGraph graph, C& ops)
      : vertices_(std::move(graph.vertices)), segments_(std::move(graph.segments)), starts_(vertices_.size() + 2, 0) {
    for (const detail::Edge& edge : graph.edges) {
      ++starts_[edge.from + 1];
      --starts_[edge.to + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    ops.add(graph.edges.size() + starts_.size());
    const std::size_t total = prefix_sums(starts_, ops);
    require_memory(static_cast<double>(total) * sizeof(Id));
    lists_.resize(total);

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
  Buffer<std::size_t> starts_;
  Buffer<Id> lists_;
};

}  // namespace geobound
