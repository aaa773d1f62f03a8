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

/// From Boost's shapes back to ours.
inline Point2 restore(const BoostPoint<2>& point) { return {point.get<0>(), point.get<1>()}; }
inline Box2 restore(const bg::model::box<BoostPoint<2>>& box) {
  return {restore(box.min_corner()), restore(box.max_corner())};
}
inline Segment restore(const bg::model::segment<BoostPoint<2>>& segment) {
  return {restore(segment.first), restore(segment.second)};
}

template <class Object>
using KeyOf = decltype(convert(std::declval<Object>()));

template <class Object>
using ValueOf = std::pair<KeyOf<Object>, Id>;

/// A node has up to NodeSize entries. Packing ignores the split rule.
template <class Value, std::size_t NodeSize>
using PackedTree = bg::index::rtree<Value, bg::index::linear<NodeSize>>;

/// What a tree is packed from: for each object, the key of shape_of(object), and the id.
template <class Object, class ShapeOf = std::identity>
auto values_of(std::span<const Object> objects, const ShapeOf& shape_of = {}) {
  NoCounter ops;
  return tabulate(objects.size(), ops,
                  [&](std::size_t i) { return std::pair(convert(shape_of(objects[i])), static_cast<Id>(i)); });
}

/// Calls take(value) for each value of the tree whose key meets one of Boost's shapes.
void for_each_meeting(const auto& tree, const auto& shape, const auto& take) {
  tree.query(bg::index::intersects(shape), boost::make_function_output_iterator(take));
}

/// Reports the objects that intersect the query. A node of the tree has up to NodeSize entries.
template <class Object, std::size_t NodeSize>
class Rtree {
 public:
  explicit Rtree(std::span<const Object> objects) : tree_(values_of(objects)) {}

  /// Stores shape_of(source), which is an Object, for each source.
  template <class Source>
  Rtree(std::span<const Source> sources, const std::invocable<Source> auto& shape_of)
      : tree_(values_of(sources, shape_of)) {}

  void report(const auto& query, IdSink auto&& sink) const {
    for_each_meeting(tree_, convert(query), [&sink](const ValueOf<Object>& value) { sink(value.second); });
  }

 private:
  PackedTree<ValueOf<Object>, NodeSize> tree_;
};

inline StructureInfo rtree_info(const char* name, const char* summary) {
  return {.name = name, .kind = Kind::kPeer, .summary = summary, .space = "n", .build = "n log n", .query = "n"};
}

/// Registers two R-trees for the problem P, with 16 and 64 entries a node, because no size is best on every workload.
template <class P, template <class, std::size_t> class Tree = Rtree>
void add_rtrees(Registry& registry) {
  add_structure<P, Tree<typename P::Object, 16>>(
      registry, rtree_info("boost-rtree", "Boost.Geometry packed R-tree, 16 entries a node"));
  add_structure<P, Tree<typename P::Object, 64>>(registry,
                                                 rtree_info("boost-rtree-64", "the same with 64 entries a node"));
}

}  // namespace geobound::boost_peer
