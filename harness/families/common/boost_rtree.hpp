/// Boost.Geometry's R-tree as a peer for any problem whose objects and queries convert to Boost's shapes. The tree is
/// bulk-loaded by its packing constructor.
#pragma once

#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "geobound/harness/model/declare.hpp"

namespace geobound::boost_peer {

namespace bg = boost::geometry;

template <std::size_t D>
using BoostPoint = bg::model::point<double, D, bg::cs::cartesian>;

inline BoostPoint<1> convert(double x) { return BoostPoint<1>(x); }

inline bg::model::box<BoostPoint<1>> convert(const Interval& interval) {
  return {convert(interval.lo), convert(interval.hi)};
}

template <std::size_t D>
BoostPoint<D> convert(const Point<D>& point) {
  return std::make_from_tuple<BoostPoint<D>>(point);
}

template <std::size_t D>
bg::model::box<BoostPoint<D>> convert(const Box<D>& box) {
  return {convert(box.lo), convert(box.hi)};
}

inline bg::model::segment<BoostPoint<2>> convert(const Segment& segment) {
  return {convert(segment.from), convert(segment.to)};
}

inline bg::model::box<BoostPoint<2>> convert(const ThreeSided& query) { return convert(query.box()); }

/// Reports the objects that intersect the query. A node of the tree has up to NodeSize entries.
template <class Object, std::size_t NodeSize>
class Rtree {
 public:
  explicit Rtree(std::span<const Object> objects) : tree_(values_of(objects)) {}

  void report(const auto& query, IdSink auto&& sink) const {
    tree_.query(bg::index::intersects(convert(query)),
                boost::make_function_output_iterator([&sink](const Value& value) { sink(value.second); }));
  }

 private:
  using Value = std::pair<decltype(convert(std::declval<Object>())), Id>;

  static Buffer<Value> values_of(std::span<const Object> objects) {
    NoCounter ops;
    return tabulate(objects.size(), ops, [&](std::size_t i) { return Value(convert(objects[i]), static_cast<Id>(i)); });
  }

  bg::index::rtree<Value, bg::index::linear<NodeSize>> tree_;  // Packing ignores the split rule.
};

/// Registers two R-trees for the problem P, with 16 and 64 entries a node, because no size is best on every workload.
template <class P, template <class, std::size_t> class Tree = Rtree>
void add_rtrees(Registry& registry) {
  add_structure<P, Tree<typename P::Object, 16>>(registry,
                                                 {.name = "boost-rtree",
                                                  .kind = Kind::kPeer,
                                                  .summary = "Boost.Geometry packed R-tree, 16 entries a node",
                                                  .space = "n",
                                                  .build = "n log n",
                                                  .query = "n"});
  add_structure<P, Tree<typename P::Object, 64>>(registry, {.name = "boost-rtree-64",
                                                            .kind = Kind::kPeer,
                                                            .summary = "the same with 64 entries a node",
                                                            .space = "n",
                                                            .build = "n log n",
                                                            .query = "n"});
}

}  // namespace geobound::boost_peer
