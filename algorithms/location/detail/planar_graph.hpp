/// What the maps for point location are built from, and what they answer.
///
/// "Left of" means lexicographically smaller throughout. That is the symbolic shear x + εy: it gives distinct points
/// distinct x and leaves no edge vertical, and it does not change the side of a line that a point is on.
#pragma once

#include <span>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/location.hpp"

namespace geobound::detail {

/// Two vertices, from <= to.
struct Edge {
  Id from;
  Id to;
  friend bool operator==(const Edge&, const Edge&) = default;
};

/// Its edges are clean.
struct PlanarGraph {
  Buffer<Point2> vertices;  // From left to right, so comparing two ids compares their points.
  Buffer<Edge> edges;
  Buffer<Segment> segments;   // One for each edge.
  Buffer<Id> bottom_to_top;   // The edges in an order that holds along every vertical line.
  Buffer<Id> input_position;  // Where each edge first occurs.
};

/// Gives equal points one id.
struct VertexNumbering {
  Buffer<Point2> vertices;
  Buffer<Id> id_of;  // For each of the points.
  Buffer<Id> order;  // The points from left to right; equal ones keep their order.

  VertexNumbering() = default;

  VertexNumbering(std::size_t count, const auto& point_of, Counter auto& ops) {
    struct Entry {
      Point2 point;
      Id position;
    };
    auto entries = tabulate(checked_object_count(count), ops,
                            [&](std::size_t i) { return Entry{point_of(i), static_cast<Id>(i)}; });
    const auto is_left_of = [](const Entry& a, const Entry& b) -> bool {
      return (a.point[0] < b.point[0]) | ((a.point[0] == b.point[0]) & (a.point[1] < b.point[1]));
    };
    merge_sort(entries, is_left_of, ops);
    const Buffer<Id> starts = run_starts(count, ops, [&](Id i) { return is_left_of(entries[i - 1], entries[i]); });
    order = tabulate(count, ops, [&](std::size_t i) { return entries[i].position; });
    id_of.resize(count);
    vertices = tabulate(starts.size() - 1, ops, [&](std::size_t vertex) {
      for (Id i = starts[vertex]; i < starts[vertex + 1]; ++i) id_of[order[i]] = static_cast<Id>(vertex);
      return entries[starts[vertex]].point;
    });
  }
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Edge, detail::PlanarGraph, detail::VertexNumbering);
