/// The trapezoidal map (Mulmuley 1990, Seidel 1991) locates a point among n segments that do not cross, its edges. From
/// each endpoint, or vertex, one vertical wall goes up and one goes down, as far as the next edge. Edges and walls cut
/// the plane into at most 3n + 1 trapezoids, some of them triangles or unbounded. These two edges give seven:
///
///       |        2        |
///       o-----------------o
///     1 |   |    4    |   | 7
///       | 3 o---------o 6 |
///       |   |    5    |   |
///
/// A query finds the trapezoid of a point by walking down a DAG of left/right and below/above questions
/// (search_dag.hpp). The map and the DAG grow together, one edge at a time (trapezoid_builder.hpp).
///
/// Why the bounds are expected ones. The map does not depend on the order of insertion, but the DAG does, so the edges
/// are shuffled. The i-th insertion lengthens the path of a query point, by at most 3 nodes, only if it creates the
/// trapezoid that then contains the point. At most 4 edges define that trapezoid, and each of the i edges is equally
/// likely to have come last, so the probability is at most 4/i. The expected length of the path is thus at most
/// 12 (1 + 1/2 + ... + 1/n) = O(log n). Likewise, an insertion is expected to create at most (3i + 1) 4/i = O(1)
/// trapezoids, so the DAG has O(n) nodes. The average is over the shuffles, and holds for every input.
///
/// Degenerate input. The algorithm assumes that distinct points have distinct x. The shear (x, y) -> (x + εy, y) makes
/// that true for a small enough ε > 0, and no edge stays vertical. The shear is never computed. It keeps every point on
/// its side of every line, so its only effect is that "left of" compares x first and then y.
#pragma once

#include <cmath>
#include <stdexcept>

#include "geobound/algorithms/base/arrays/random_order.hpp"
#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/location/detail/dag_paths.hpp"
#include "geobound/algorithms/location/trapezoid_builder.hpp"

namespace geobound {

/// The order in which a TrapezoidMap inserts its edges.
enum class Insertion : std::uint8_t {
  kShuffled,    // A random order.
  kGuaranteed,  // One random order after another, until the DAG is within DagBudget.
  kAsGiven,     // The order of the input. It shows what goes wrong without shuffling.
};

/// The most nodes, and the longest query path, that Insertion::kGuaranteed accepts for n edges.
///
/// The constants of the first budget come from experiment, not from a proof. They are close to what the hardest
/// workloads need, so rebuilds do happen. Such a small budget might never be met, so it doubles after every kPatience
/// failed attempts, up to 16 times its first value. That is enough for the proof in section 6.4 of de Berg et al.: with
/// λ = 20 in the tail bound, a path limit of 60 ln(n + 1) lets an attempt succeed with constant probability.
///
/// Example:
///
///     assert(DagBudget::nodes(100) == 1201);
///     assert(DagBudget::nodes(100, /*failures=*/DagBudget::kPatience) == 2402);
struct DagBudget {
  static constexpr int kPatience = 16;

  static double nodes(double n, int failures = 0) { return slack(failures) * (12 * n + 1); }
  static double path(double n, int failures = 0) { return slack(failures) * 7.5 * std::log(n / 3 + 2); }

 private:
  static double slack(int failures) { return 1 << std::min(failures / kPatience, 4); }
};

/// Finds the segments directly below and above a point. A Location names a segment by its position in the input; of
/// several identical segments it names any one. Segments of zero length are ignored. To find the regions that contain a
/// point, use SubdivisionLocator<TrapezoidMap<>>.
///
/// Requires: finite coordinates, and clean segments: any two are identical, or share at most an endpoint of both.
/// Throws: std::invalid_argument if the segments are not clean. LimitExceeded if there are too many, or if the memory
/// limit is reached.
/// Bounds: with kShuffled, space O(n), build O(n log n) and query O(log n), all expected. With kGuaranteed, the bounds
/// on space and query hold in the worst case. With kAsGiven, space and build O(n²) and query O(n).
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 4}, {9, 4}}, {{2, 1}, {7, 1}}};  // As in the picture above.
///     const TrapezoidMap<> map(segments);
///     const Location location = map.locate({5, 2});
///     assert(location.below == 1 && location.above == 0);
///     assert(map.locate({1, 2}).below == kNoId);
///     assert(map.shape().at("trapezoids") == 7);
template <Insertion Order = Insertion::kShuffled>
class TrapezoidMap {
 public:
  template <Counter C = NoCounter>
  explicit TrapezoidMap(std::span<const Segment> segments, Seed seed = {}, C&& ops = {})
      : TrapezoidMap(graph_of(segments, ops), seed, ops) {}

  /// For a graph that is known to be clean, such as SubdivisionLocator makes.
  TrapezoidMap(detail::PlanarGraph graph, Seed seed, Counter auto& ops)
      : dag_{std::move(graph.vertices), std::move(graph.segments), {}} {
    RandomOrders orders(seed);
    const auto next_order = [&] {
      if (Order != Insertion::kAsGiven) return orders.next(graph.edges.size(), ops);
      return merge_sort_keys(
                 graph.edges.size(), [&](std::size_t i) -> double { return graph.input_position[i]; }, ops)
          .ids;
    };
    while (!try_to_build(graph.edges, next_order(), ops)) ++rebuilds_;
    dag_.nodes.shrink_to_fit();
  }

  template <Counter C = NoCounter>
  [[nodiscard]] Location locate(const Point2& point, C&& ops = {}) const {
    return dag_.locate(point, ops);
  }

  /// Sets locations[i] to locate(points[i]), for at most kGroupSize points.
  void locate_group(std::span<const Point2> points, std::span<Location> locations, Counter auto& ops) const {
    dag_.locate_group(points, locations, ops);
  }

  [[nodiscard]] const SearchDag& dag() const { return dag_; }
  [[nodiscard]] std::size_t bytes() const { return dag_.bytes(); }

  /// The sizes that the theory bounds. Three are lengths of paths in the DAG, in inner nodes: "depth" is the longest
  /// path of all, "longest-path" is the longest that some point really takes, and "fixed-path" is the one that the
  /// centre of the bounding box takes.
  [[nodiscard]] Shape shape() const {
    NoCounter ops;
    const detail::DagPaths paths(dag_, ops);
    Box2 box = dag_.vertices.empty() ? Box2{} : empty_box<2>();
    for (const Point2& vertex : dag_.vertices) box = enclosing(box, {vertex, vertex});
    OperationCounter steps;
    std::ignore = dag_.locate({box.lo[0] / 2 + box.hi[0] / 2, box.lo[1] / 2 + box.hi[1] / 2}, steps);
    return {{"trapezoids", trapezoid_count_}, {"vertices", vertex_count_},
            {"nodes", dag_.nodes.size()},     {"depth", paths.depth()},
            {"fixed-path", steps.work()},     {"longest-path", paths.longest_path(0, ops)},
            {"rebuilds", rebuilds_}};
  }

 private:
  /// Checks that the segments are clean, and numbers their endpoints from left to right.
  static detail::PlanarGraph graph_of(std::span<const Segment> segments, Counter auto& ops) {
    detail::PlanarGraph graph;
    graph.input_position = all_ids(segments.size(), ops);
    graph.segments = tabulate(segments.size(), ops, [&](std::size_t i) { return left_to_right(segments[i]); });
    const auto with_length = ids_where(segments.size(), ops, [&](Id i) { return segments[i].from != segments[i].to; });
    if (const auto pair = sweep_segments(with_length, element_of(segments), ops).example) {
      throw std::invalid_argument("the segments " + std::to_string(pair->first) + " and " +
                                  std::to_string(pair->second) + " cross, touch or overlap");
    }
    const auto end = [&](std::size_t i) { return i % 2 == 0 ? graph.segments[i / 2].from : graph.segments[i / 2].to; };
    detail::VertexNumbering numbering(2 * segments.size(), end, ops);
    graph.vertices = std::move(numbering.vertices);
    graph.edges = tabulate(segments.size(), ops, [&](std::size_t i) {
      return detail::Edge{numbering.id_of[2 * i], numbering.id_of[2 * i + 1]};
    });
    return graph;
  }

  /// Builds the DAG in the given order. Only with kGuaranteed can it fail, by going over the budget.
  bool try_to_build(std::span<const detail::Edge> edges, std::span<const Id> order, Counter auto& ops) {
    constexpr bool kBounded = Order == Insertion::kGuaranteed;
    const auto n = static_cast<double>(edges.size());
    TrapezoidBuilder builder(dag_, edges);
    const std::size_t most_nodes = kBounded ? static_cast<std::size_t>(DagBudget::nodes(n, rebuilds_)) : kNoId;
    if (!builder.insert_all(order, most_nodes, ops)) return false;
    trapezoid_count_ = builder.trapezoid_count();
    vertex_count_ = builder.vertex_count();
    builder.finish(ops);
    const auto most_steps = static_cast<std::size_t>(DagBudget::path(n, rebuilds_));
    // longest_path() never returns less than its argument, so equality means that no path is longer.
    return !kBounded || detail::DagPaths(dag_, ops).longest_path(most_steps, ops) == most_steps;
  }

  SearchDag dag_;
  std::size_t trapezoid_count_ = 0;
  std::size_t vertex_count_ = 0;
  int rebuilds_ = 0;
};

}  // namespace geobound
