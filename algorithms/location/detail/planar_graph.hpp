/// The planar graph from which Slabs and TrapezoidMap are built.
///
/// Throughout, "left of" compares x first and then y. This is the order of x after the shear (x, y) -> (x + εy, y) for
/// a tiny ε > 0. The shear gives distinct points distinct x, leaves no edge vertical, and keeps every point on its side
/// of every line.
#pragma once

#include <span>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/location.hpp"

namespace geobound::detail {

/// The ids of an edge's two vertices, with from <= to.
struct Edge {
  Id from;
  Id to;
  friend bool operator==(const Edge&, const Edge&) = default;
};

/// The edges are clean: any two are identical, or share at most an endpoint of both.
struct PlanarGraph {
  Buffer<Point2> vertices;  // From left to right, so comparing two ids compares their points.
  Buffer<Edge> edges;
  Buffer<Segment> segments;   // The coordinates of each edge, from left to right.
  Buffer<Id> bottom_to_top;   // All edges, so ordered that every vertical line meets them from bottom to top.
  Buffer<Id> input_position;  // For each edge, the position of its first occurrence in the input.
};

/// Numbers the distinct points among point_of(0), ..., point_of(count - 1) from left to right.
struct VertexNumbering {
  Buffer<Point2> vertices;  // The distinct points.
  Buffer<Id> id_of;         // The vertex of each input point.
  Buffer<Id> order;         // The positions of the input points, from left to right. Equal points keep their order.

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
