/// Halfplane counting by point location in the dual plane (de Berg et al. 2008, chapter 16). Each cell of a 1/r-cutting
/// knows how many lines lie above it, and those that cross it are tested. Space O(n r), count O(log r + n / r), both
/// expected. With r > n the cells are those of the whole arrangement: space O(n²), count O(log n). It keeps no lists of
/// ids, so it reports by a scan.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/simplex/cutting.hpp"

namespace geobound {

struct DualLocatorOptions {
  double r = kInfinity;
  Seed seed{};
};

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
  /// At the peak of a build, for points in general position.
  static constexpr double kBytesPerPair = 400;

  Buffer<Point2> points_;
  double most_crossing_;
  Cutting cutting_;
};

}  // namespace geobound
