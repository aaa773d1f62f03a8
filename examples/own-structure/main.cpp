/// All of geobound, with one more structure and a claim about it.
#include "algorithms/ranges/sorted_array.hpp"
#include "harness/cli/command_line.hpp"
#include "harness/problems/ranges.hpp"

using namespace geobound;

/// Finds the points in a box's vertical strip with the library's sorted array, and tests each.
class StripSearch {
 public:
  template <Counter C = NoCounter>
  explicit StripSearch(std::span<const Point2> points, C&& ops = {})
      : points_(points.begin(), points.end()),
        by_x_(tabulate(points.size(), ops, [&](std::size_t i) { return Point<1>{points[i][0]}; }), ops) {}

  template <Counter C = NoCounter>
  void report(const Box2& box, IdSink auto&& sink, C&& ops = {}) const {
    const auto test = [&](Id id) {
      if (contains(box, points_[id])) sink(id);
    };
    by_x_.report({{box.lo[0]}, {box.hi[0]}}, test, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(points_) + by_x_.bytes(); }

 private:
  Buffer<Point2> points_;
  SortedArray by_x_;
};

int main(int argc, char** argv) {
  Registry registry = standard_registry();
  add_structure<Range, StripSearch>(registry, {"strip", Kind::kTextbook, "scans a strip", "n", "n log n", "n"});
  registry.add(Claim{.id = "strip",
                     .problem = "range",
                     .structure = "strip",
                     .bounds = {{"query", Metric::kReportOperations, kSqrtN, {"squares"}}}});
  return run_command_line(argc, argv, registry);
}
