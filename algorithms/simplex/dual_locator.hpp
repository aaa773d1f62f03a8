/// Halfplane counting by point location in the dual plane (de Berg et al. 2008, chapter 16). The input points become
/// lines there, and the query becomes a point. Each cell of a 1/r-cutting stores how many lines lie above it, so a
/// count finds the query's cell and tests only the at most n/r lines that cross it. With r > n, no line crosses a cell,
/// and the cells are the trapezoids of the whole arrangement.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/simplex/cutting.hpp"

namespace geobound {

struct DualLocatorOptions {
  double r = kInfinity;  // At most n/r lines cross any one cell.
  Seed seed{};
};

/// Counts or reports the points in a closed halfplane. A point's id is its position in the input. Only counting is
/// fast: the cells do not list the lines above them, so report() tests every point.
///
/// Requires: finite coordinates, options.r >= 1, and from != to in a query.
/// Throws: LimitExceeded if there are too many points, or if the cutting would pass the memory limit, which is
/// estimated before the build.
/// Bounds: space and build O(n r), count O(log r + n / r), all expected; report O(n). With r > n, the default, space
/// and build are O(n²) and count is O(log n).
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const DualLocator locator(points);
///     assert(locator.count({.from = {0, 2}, .to = {1, 2}}) == 2);  // The points with y >= 2.
class DualLocator {
 public:
  using Options = DualLocatorOptions;

  template <Counter C = NoCounter>
  explicit DualLocator(std::span<const Point2> points, const Options& options = {}, C&& ops = {})
      : points_(points.begin(), points.end()), most_crossing_(static_cast<double>(points.size()) / options.r) {
    const auto n = static_cast<double>(points.size());
    require_memory(options.r > n ? kBytesPerPair * n * n : kBytesPerPair * (n + options.r) * options.r);
    const Buffer<Id> ids = all_ids(points.size(), ops);
    count_into(ops, [&](OperationCounter& own) {
      cutting_ =
          make_cutting(DualPlane(points_), {.lines = ids, .most_weight = most_crossing_, .seed = options.seed}, own);
    });
    cutting_.cells.shrink_to_fit();
    cutting_.crossings.shrink_to_fit();
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Halfplane& query, C&& ops = {}) const {
    const detail::DualPoint line(detail::Border{query.from, query.to});
    const std::uint32_t cell = cutting_.history.locate(DualPlane(points_), line, ops);
    std::size_t above = cutting_.cells[cell].above;
    for (const Id id : cutting_.lines_crossing(cell)) above += line.passes_above(points_[id]) ? 0 : 1;
    ops.add(1 + cutting_.lines_crossing(cell).size());
    return line.wants_above() ? above : points_.size() - above;
  }

  template <Counter C = NoCounter>
  void report(const Halfplane& query, IdSink auto&& sink, C&& ops = {}) const {
    for (Id id = 0; id < points_.size(); ++id) {
      if (orientation(query.from, query.to, points_[id]) >= 0) sink(id);
    }
    ops.add(points_.size());
  }

  [[nodiscard]] Shape shape() const {
    return {{"cells", cutting_.cells.size()}, {"crossing", cutting_.heaviest}, {"n/r", most_crossing_}};
  }

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(points_, cutting_.cells, cutting_.crossings, cutting_.history);
  }

 private:
  /// A build needs about this many bytes times n r at its peak (n² if r > n), for points in general position.
  static constexpr double kBytesPerPair = 400;

  Buffer<Point2> points_;
  double most_crossing_;
  Cutting cutting_;
};

}  // namespace geobound
