/// Turns regions into a graph in O(n log n) time: equal corners become one vertex and equal sides one edge, with no
/// rounding. A sweep then finds the edge below each edge, and the offenders: edges that cross, touch or overlap others.
#pragma once

#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/planar_graph.hpp"
#include "geobound/algorithms/location/detail/regions.hpp"

namespace geobound::detail {

/// Edges are sorted by their left vertex, and from bottom to top where they share it. The graph is planar only if there
/// are no offenders. A side of zero length is dropped, unless its whole ring is a single point.
class RingEdges {
 public:
  /// One side of one ring. `position` is that of its first corner, counting through the corners of all regions.
  struct Side {
    Edge edge;
    Id label;
    Id position;
  };

  /// The regions must be in ascending order of label.
  RingEdges(std::span<const Region> regions, Counter auto& ops) {
    Buffer<std::size_t> starts = tabulate(regions.size(), ops, [&](std::size_t i) { return side_count(regions[i]); });
    Buffer<Point2> corners(checked_object_count(prefix_sums(starts, ops)));
    corner_rings_.resize(corners.size());
    parallel_for(regions.size(), ops, [&](std::size_t i) {
      std::size_t position = starts[i];
      for (const Ring* ring : regions[i]) {
        std::ranges::copy(ring->corners, corners.data() + position);
        std::fill_n(corner_rings_.data() + position, ring->corners.size(), ring);
        position += ring->corners.size();
      }
    });
    numbering_ = VertexNumbering(corners.size(), element_of(corners), ops);
    corners = {};
    graph.vertices = std::move(numbering_.vertices);
    list_sides(regions, starts, ops);
    merge_sides(ops);
    SweepResult swept = sweep_sorted_segments(graph.segments, below, ops);
    graph.bottom_to_top = std::move(swept.order);
    offenders = std::move(swept.offenders);
    example = swept.example;
  }

  /// The sides of all rings, sorted by edge and then by label.
  [[nodiscard]] std::span<const Side> sides() const { return sides_; }
  [[nodiscard]] std::span<const Side> sides_of(std::size_t edge) const {
    return sides().subspan(first_side_[edge], first_side_[edge + 1] - first_side_[edge]);
  }

  /// Here the corners of all rings are numbered in order of vertex, and then of label.
  [[nodiscard]] std::size_t corner_count() const { return corner_rings_.size(); }
  [[nodiscard]] Id corner_vertex(std::size_t i) const { return numbering_.id_of[numbering_.order[i]]; }
  [[nodiscard]] Id corner_label(std::size_t i) const { return corner_rings_[numbering_.order[i]]->label; }

  /// One of the rings that have this edge.
  [[nodiscard]] const Ring& ring_of(Id edge) const { return *corner_rings_[graph.input_position[edge]]; }

  PlanarGraph graph;
  Buffer<Id> below;  // For each edge, the edge just below its left end, which has a smaller id, or kNoId.
  Buffer<Id> offenders;
  std::optional<std::pair<Id, Id>> example;  // Two edges that cross, touch or overlap, if there are any.

 private:
  /// Marks a side of zero length. It sorts after every real edge, so merge_sides() can remove it from the end.
  static constexpr Edge kDropped{kNoId, kNoId};

  void list_sides(std::span<const Region> regions, std::span<const std::size_t> starts, Counter auto& ops) {
    sides_.resize(corner_count());
    parallel_for(regions.size(), ops, [&](std::size_t i) {
      auto position = static_cast<Id>(starts[i]);
      for (const Ring* ring : regions[i]) {
        const std::span<const Id> ids(numbering_.id_of.data() + position, ring->corners.size());
        const bool is_point = std::ranges::all_of(ids, [&](Id id) { return id == ids[0]; });
        for (std::size_t j = 0; j < ids.size(); ++j, ++position) {
          const auto [from, to] = std::minmax(ids[j], ids[j + 1 < ids.size() ? j + 1 : 0]);
          sides_[position] = {from < to || is_point ? Edge{from, to} : kDropped, ring->label, position};
        }
      }
    });
  }

  /// Sorts the sides, and makes one edge of each run of equal ones.
  void merge_sides(Counter auto& ops) {
    const auto precedes = [vertex = graph.vertices.data()](const Side& a, const Side& b) {
      if (a.edge.from != b.edge.from) return a.edge.from < b.edge.from;
      if (a.edge.to == b.edge.to) return false;
      const int turn = orientation(vertex[a.edge.from], vertex[a.edge.to], vertex[b.edge.to]);
      return turn != 0 ? turn > 0 : a.edge.to < b.edge.to;
    };
    merge_sort(sides_, precedes, ops);
    while (!sides_.empty() && sides_.back().edge == kDropped) sides_.pop_back();
    first_side_ = run_starts(sides_.size(), ops, [&](Id i) { return sides_[i - 1].edge != sides_[i].edge; });
    const std::size_t count = first_side_.size() - 1;
    graph.edges = tabulate(count, ops, [&](std::size_t i) { return sides_[first_side_[i]].edge; });
    graph.input_position = tabulate(count, ops, [&](std::size_t i) { return sides_[first_side_[i]].position; });
    graph.segments = tabulate(count, ops, [&](std::size_t i) {
      return Segment{graph.vertices[graph.edges[i].from], graph.vertices[graph.edges[i].to]};
    });
  }

  VertexNumbering numbering_;
  Buffer<const Ring*> corner_rings_;
  Buffer<Side> sides_;
  Buffer<Id> first_side_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RingEdges);
