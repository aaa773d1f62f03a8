/// The trapezoidal map (Mulmuley 1990, Seidel 1991): a wall goes up and down from every vertex to the next edge, which
/// cuts the plane into at most 3n + 1 trapezoids, and a DAG finds the one that holds a point. In random order of
/// insertion, on every input: expected space O(n), build O(n log n) and query O(log n). In a bad order: space O(n²) and
/// query O(n).
#pragma once

#include <cmath>
#include <stdexcept>

#include "geobound/algorithms/base/arrays/random_order.hpp"
#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/location/detail/dag_paths.hpp"
#include "geobound/algorithms/location/trapezoid_builder.hpp"

namespace geobound {

enum class Insertion : std::uint8_t {
  kShuffled,
  kGuaranteed,  // Shuffled again until the DAG is within DagBudget, so that its bounds hold in the worst case.
  kAsGiven,
};

/// Close to what the hardest inputs need, so that rebuilds do happen. No proof promises so little, so the budget
/// doubles after every kPatience failures, four times at most. By then it is above the constants of the proofs, under
/// which an attempt succeeds with probability 1/4 or more on any input.
struct DagBudget {
  static constexpr int kPatience = 16;

  static double nodes(double n, int failures = 0) { return slack(failures) * (12 * n + 1); }
  static double path(double n, int failures = 0) { return slack(failures) * 7.5 * std::log(n / 3 + 2); }

 private:
  static double slack(int failures) { return 1 << std::min(failures / kPatience, 4); }
};

template <Insertion Order = Insertion::kShuffled>
class TrapezoidMap {
 public:
  /// A Location names edges by their position here, any one of several that are identical. Segments of zero length are
  /// ignored. Throws std::invalid_argument if the segments are not clean.
  template <Counter C = NoCounter>
  explicit TrapezoidMap(std::span<const Segment> segments, Seed seed = {}, C&& ops = {})
      : TrapezoidMap(graph_of(segments, ops), seed, ops) {}

  TrapezoidMap(detail::PlanarGraph graph, Seed seed, Counter auto& ops)
      : dag_{std::move(graph.vertices), std::move(graph.segments), {}} {
    RandomOrders orders(seed);
    const auto next_order = [&] {
      if (Order != Insertion::kAsGiven) return orders.next(graph.edges.size(), ops);
      return merge_sort_keys(
                 graph.edges.size(), [&](std::size_t i) -> double { return graph.input_position[i]; }, ops)
          .ids;
    };
    while (!attempt(graph.edges, next_order(), ops)) ++rebuilds_;
    dag_.nodes.shrink_to_fit();
  }

  template <Counter C = NoCounter>
  [[nodiscard]] Location locate(const Point2& point, C&& ops = {}) const {
    return dag_.locate(point, ops);
  }

  void locate_group(std::span<const Point2> points, std::span<Location> locations, Counter auto& ops) const {
    dag_.locate_group(points, locations, ops);
  }

  [[nodiscard]] const SearchDag& dag() const { return dag_; }
  [[nodiscard]] std::size_t bytes() const { return dag_.bytes(); }

  /// "fixed-path" is the path of the centre of the bounding box.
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

  bool attempt(std::span<const detail::Edge> edges, std::span<const Id> order, Counter auto& ops) {
    constexpr bool kBounded = Order == Insertion::kGuaranteed;
    const auto n = static_cast<double>(edges.size());
    TrapezoidBuilder builder(dag_, edges);
    const std::size_t most_nodes = kBounded ? static_cast<std::size_t>(DagBudget::nodes(n, rebuilds_)) : kNoId;
    if (!builder.insert_all(order, most_nodes, ops)) return false;
    trapezoid_count_ = builder.trapezoid_count();
    vertex_count_ = builder.vertex_count();
    builder.finish(ops);
    const auto most_steps = static_cast<std::size_t>(DagBudget::path(n, rebuilds_));
    return !kBounded || detail::DagPaths(dag_, ops).longest_path(most_steps, ops) == most_steps;
  }

  SearchDag dag_;
  std::size_t trapezoid_count_ = 0;
  std::size_t vertex_count_ = 0;
  int rebuilds_ = 0;
};

}  // namespace geobound
