/// CGAL's kd-tree, with its default sliding-midpoint splits, built in parallel.

#include <CGAL/Fuzzy_iso_box.h>
#include <CGAL/Kd_tree.h>
#include <CGAL/Search_traits_2.h>
#include <CGAL/Search_traits_adapter.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/property_map.h>

#include <boost/iterator/function_output_iterator.hpp>

#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {
namespace {

class CgalKdTree {
 public:
  explicit CgalKdTree(std::span<const Point2> points) : tree_(Tree::Splitter(kLeafSize)) {
    tree_.reserve(points.size());
    for (Id id = 0; id < points.size(); ++id) tree_.insert({convert(points[id]), id});
    if (!points.empty()) tree_.build<CGAL::Parallel_tag>();
  }

  void report(const Box2& box, IdSink auto&& sink) const {
    const auto take = [&sink](const Value& value) { sink(value.second); };
    tree_.search(boost::make_function_output_iterator(std::cref(take)),
                 CGAL::Fuzzy_iso_box<Traits>(convert(box.lo), convert(box.hi)));
  }

 private:
  static constexpr unsigned kLeafSize = 32;

  using Kernel = CGAL::Simple_cartesian<double>;
  using Value = std::pair<Kernel::Point_2, Id>;
  using Traits =
      CGAL::Search_traits_adapter<Value, CGAL::First_of_pair_property_map<Value>, CGAL::Search_traits_2<Kernel>>;
  using Tree = CGAL::Kd_tree<Traits>;

  static Kernel::Point_2 convert(const Point2& point) { return {point[0], point[1]}; }

  Tree tree_;
};

}  // namespace

void add_cgal_kd_tree(Registry& registry) {
  add_structure<Range, CgalKdTree>(registry, {.name = "cgal-kd-tree",
                                              .kind = Kind::kPeer,
                                              .summary = "CGAL Kd_tree",
                                              .space = "n",
                                              .build = "n log n",
                                              .query = "sqrt n + k"});
}

}  // namespace geobound
