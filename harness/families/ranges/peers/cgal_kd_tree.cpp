/// CGAL's kd-tree in two and three dimensions, built in parallel.

#include <CGAL/Fuzzy_iso_box.h>
#include <CGAL/Kd_tree.h>
#include <CGAL/Search_traits_2.h>
#include <CGAL/Search_traits_3.h>
#include <CGAL/Search_traits_adapter.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/property_map.h>

#include <boost/iterator/function_output_iterator.hpp>

#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {
namespace {

template <std::size_t D, template <class...> class Splitter>
class CgalKdTree {
 public:
  explicit CgalKdTree(std::span<const Point<D>> points) : tree_(typename Tree::Splitter(kLeafSize)) {
    tree_.reserve(points.size());
    for (Id id = 0; id < points.size(); ++id) tree_.insert({convert(points[id]), id});
    // Without this call the first query would build the tree, on one thread.
    if (!points.empty()) tree_.template build<CGAL::Parallel_tag>();
  }

  void report(const Box<D>& box, IdSink auto&& sink) const {
    const auto take = [&sink](const Value& value) { sink(value.second); };
    tree_.search(boost::make_function_output_iterator(std::cref(take)),
                 CGAL::Fuzzy_iso_box<Traits>(convert(box.lo), convert(box.hi)));
  }

 private:
  static constexpr unsigned kLeafSize = 32;

  using Kernel = CGAL::Simple_cartesian<double>;  // A search only compares coordinates, so it is exact.
  using PointTraits = std::conditional_t<D == 2, CGAL::Search_traits_2<Kernel>, CGAL::Search_traits_3<Kernel>>;
  using CgalPoint = typename PointTraits::Point_d;
  using Value = std::pair<CgalPoint, Id>;
  using Traits = CGAL::Search_traits_adapter<Value, CGAL::First_of_pair_property_map<Value>, PointTraits>;
  using Tree = CGAL::Kd_tree<Traits, Splitter<Traits>>;

  static CgalPoint convert(const Point<D>& point) { return std::make_from_tuple<CgalPoint>(point); }

  Tree tree_;
};

/// Registers two rules for splitting. CGAL's default suits thin clusters, and the median suits skewed coordinates.
template <std::size_t D>
void add_both_splitters(Registry& registry) {
  add_structure<RangeSearch<D>, CgalKdTree<D, CGAL::Sliding_midpoint>>(
      registry, {.name = "cgal-kd-tree",
                 .kind = Kind::kPeer,
                 .summary = "CGAL Kd_tree, split at sliding midpoints",
                 .space = "n",
                 .build = "n^2",
                 .query = "n"});
  add_structure<RangeSearch<D>, CgalKdTree<D, CGAL::Median_of_max_spread>>(registry,
                                                                           {.name = "cgal-kd-median",
                                                                            .kind = Kind::kPeer,
                                                                            .summary = "CGAL Kd_tree, split at medians",
                                                                            .space = "n",
                                                                            .build = "n log n",
                                                                            .query = "n"});
}

}  // namespace

void add_cgal_kd_tree(Registry& registry) {
  add_both_splitters<2>(registry);
  add_both_splitters<3>(registry);
}

}  // namespace geobound
