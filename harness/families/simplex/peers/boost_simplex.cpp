/// Boost's R-tree as a peer for the simplex problems. Boost has no unbounded shapes, and its query() tests every point
/// that it reports. So the tree is searched by a visitor, as Boost's own queries are. The visitor skips a node that
/// lies outside the query, takes one that lies inside without any test, and descends into the others.
#include <boost/geometry/index/rtree.hpp>
// This header does not include what it uses, so it must follow rtree.hpp.
#include <boost/geometry/index/detail/rtree/utilities/view.hpp>

#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/simplex/problems.hpp"

namespace geobound {
namespace {

namespace rtree_detail = boost::geometry::index::detail::rtree;

/// Where a box lies. kOutside and kInside are always right; kUnsure may also be said of a box that is outside.
enum class BoxPlace : std::uint8_t { kOutside, kUnsure, kInside };

/// The corner of the box that lies farthest to the left of the directed line.
Point2 leftmost_corner(const Box2& box, const Point2& from, const Point2& to) {
  return {to[1] > from[1] ? box.lo[0] : box.hi[0], to[0] > from[0] ? box.hi[1] : box.lo[1]};
}

Box2 bounds_of_corners(std::span<const Point2> corners) {
  Box2 box = empty_box<2>();
  for (const Point2& corner : corners) box = enclosing<2>(box, {corner, corner});
  return box;
}

/// The part of a box that lies in N halfplanes. Only a triangle has a finite box, which prunes beyond its corners, and
/// ends it if it is as thin as a line.
template <std::size_t N>
struct ConvexRegion {
  std::array<Halfplane, N> sides;
  Box2 bounds{{-kInfinity, -kInfinity}, {kInfinity, kInfinity}};

  [[nodiscard]] bool matches(const Point2& point) const {
    const auto holds = [&](const Halfplane& side) { return HalfplaneSearch::matches(point, side); };
    return std::ranges::all_of(sides, holds) && (N < 3 || contains(bounds, point));
  }

  [[nodiscard]] BoxPlace place(const Box2& box) const {
    if (N == 3 && !intersects(bounds, box)) return BoxPlace::kOutside;
    bool inside = N < 3 || contains(bounds, box);
    for (const auto& [from, to] : sides) {
      if (orientation(from, to, leftmost_corner(box, from, to)) < 0) return BoxPlace::kOutside;
      inside = inside && orientation(from, to, leftmost_corner(box, to, from)) >= 0;
    }
    return inside ? BoxPlace::kInside : BoxPlace::kUnsure;
  }
};

struct PolygonRegion {
  std::span<const Point2> corners;
  Box2 bounds;

  [[nodiscard]] bool matches(const Point2& point) const { return ring_contains(corners, point); }

  /// A box that no side meets is all inside or all outside, so one of its corners decides.
  [[nodiscard]] BoxPlace place(const Box2& box) const {
    if (!intersects(bounds, box)) return BoxPlace::kOutside;
    const Point2* previous = &corners.back();
    for (const Point2& corner : corners) {
      if (intersects(Segment{*std::exchange(previous, &corner), corner}, box)) return BoxPlace::kUnsure;
    }
    return matches(box.lo) ? BoxPlace::kInside : BoxPlace::kOutside;
  }
};

struct LineRegion {
  Line line;

  [[nodiscard]] bool matches(const Segment& segment) const { return LineCross::matches(segment, line); }

  [[nodiscard]] BoxPlace place(const Box2& box) const {
    const auto& [from, to] = line;
    const bool missed = orientation(from, to, leftmost_corner(box, from, to)) < 0 ||
                        orientation(from, to, leftmost_corner(box, to, from)) > 0;
    return missed ? BoxPlace::kOutside : BoxPlace::kUnsure;
  }
};

ConvexRegion<1> region_of(const Halfplane& query) { return {{query}}; }
ConvexRegion<2> region_of(const Wedge& query) { return {{query.first, query.second}}; }
ConvexRegion<3> region_of(const Triangle& query) {
  auto [a, b, c] = query.corners;
  if (orientation(a, b, c) < 0) std::swap(b, c);
  return {{Halfplane{a, b}, Halfplane{b, c}, Halfplane{c, a}}, bounds_of_corners(query.corners)};
}
PolygonRegion region_of(const SimplePolygon& query) { return {query.corners, bounds_of_corners(query.corners)}; }
LineRegion region_of(const Line& query) { return {query}; }

/// Calls take(values) for runs of the values that match the region. `Members` names the types of the tree's nodes.
template <class Members, class Region, class Take>
class RegionVisitor : public Members::visitor_const {
 public:
  RegionVisitor(const Region& region, const Take& take) : region_(region), take_(take) {}

  void operator()(const typename Members::internal_node& node) {
    const bool all_inside = inside_;
    for (const auto& entry : rtree_detail::elements(node)) {
      const BoxPlace place = all_inside ? BoxPlace::kInside : region_.place(boost_peer::restore(entry.first));
      if (place == BoxPlace::kOutside) continue;
      inside_ = place == BoxPlace::kInside;
      rtree_detail::apply_visitor(*this, *entry.second);
    }
  }

  void operator()(const typename Members::leaf& leaf) {
    const std::span values(rtree_detail::elements(leaf).data(), rtree_detail::elements(leaf).size());
    if (inside_) return take_(values);
    for (const auto& value : values) {
      if (region_.matches(boost_peer::restore(value.first))) take_(std::span(&value, 1));
    }
  }

 private:
  Region region_;
  Take take_;
  bool inside_ = false;  // Whether the node that is visited next lies inside the region.
};

/// An R-tree of points or of segments.
template <class Object, std::size_t NodeSize>
class SimplexRtree {
 public:
  explicit SimplexRtree(std::span<const Object> objects) : tree_(boost_peer::values_of(objects)) {}

  void report(const auto& query, AnswerList& sink) const {
    search(region_of(query), [&sink](std::span<const Value> values) {
      std::ranges::transform(values, sink.room_for(values.size()), &Value::second);
      sink.commit(values.size());
    });
  }

  /// A node does not know how many values lie below it, so even a count must visit every leaf inside the query.
  [[nodiscard]] std::size_t count(const auto& query) const {
    std::size_t total = 0;
    search(region_of(query), [&total](std::span<const Value> values) { total += values.size(); });
    return total;
  }

 private:
  using Value = boost_peer::ValueOf<Object>;
  using Tree = boost_peer::PackedTree<Value, NodeSize>;
  using View = rtree_detail::utilities::view<Tree>;

  template <class Region, class Take>
  void search(const Region& region, const Take& take) const {
    RegionVisitor<typename View::members_holder, Region, Take> visitor(region, take);
    View(tree_).apply_visitor(visitor);
  }

  Tree tree_;
};

}  // namespace

void add_boost_simplex(Registry& registry) {
  boost_peer::add_rtrees<HalfplaneSearch, SimplexRtree>(registry);
  boost_peer::add_rtrees<WedgeSearch, SimplexRtree>(registry);
  boost_peer::add_rtrees<TriangleSearch, SimplexRtree>(registry);
  boost_peer::add_rtrees<PolygonSearch, SimplexRtree>(registry);
  boost_peer::add_rtrees<LineCross, SimplexRtree>(registry);
}

}  // namespace geobound
