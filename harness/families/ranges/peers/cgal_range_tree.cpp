/// CGAL's range tree. Its windows are half-open, so the upper corner is moved up to the next double.
#include <CGAL/Range_segment_tree_traits.h>
#include <CGAL/Range_tree_k.h>
#include <CGAL/Simple_cartesian.h>

#include <cmath>

#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {
namespace {

class CgalRangeTree {
 public:
  explicit CgalRangeTree(std::span<const Point2> points) {
    std::vector<Traits::Key> keys;
    keys.reserve(points.size());
    for (Id id = 0; id < points.size(); ++id) keys.emplace_back(Kernel::Point_2(points[id][0], points[id][1]), id);
    if (!keys.empty()) tree_ = std::make_unique<Tree>(keys.begin(), keys.end());
  }

  void report(const Box2& box, IdSink auto&& sink) const {
    if (!tree_) return;
    thread_local std::vector<Traits::Key> found;  // window_query accepts only a back_inserter of a container.
    found.clear();
    const Kernel::Point_2 upper(std::nextafter(box.hi[0], kInfinity), std::nextafter(box.hi[1], kInfinity));
    tree_->window_query(Traits::Interval({box.lo[0], box.lo[1]}, upper), std::back_inserter(found));
    for (const Traits::Key& key : found) sink(key.second);
  }

 private:
  using Kernel = CGAL::Simple_cartesian<double>;
  using Traits = CGAL::Range_tree_map_traits_2<Kernel, Id>;
  using Tree = CGAL::Range_tree_2<Traits>;

  std::unique_ptr<Tree> tree_;
};

}  // namespace

void add_cgal_range_tree(Registry& registry) {
  add_structure<Range, CgalRangeTree>(registry, {.name = "cgal-range-tree",
                                                 .kind = Kind::kPeer,
                                                 .summary = "CGAL Range_tree_2",
                                                 .space = "n log n",
                                                 .build = "n log n",
                                                 .query = "log^2 n + k"});
}

}  // namespace geobound
