/// Boost's R-tree as a peer for the windowing problems.
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/windowing/problems.hpp"

namespace geobound {
namespace {

/// An axis-parallel segment is its own bounding box, and Boost tests boxes more quickly than segments.
template <class Object, std::size_t NodeSize>
class RtreeOfBounds : public boost_peer::Rtree<Box2, NodeSize> {
 public:
  explicit RtreeOfBounds(std::span<const Object> segments)
      : boost_peer::Rtree<Box2, NodeSize>(segments, [](const Segment& segment) { return bounds_of(segment); }) {}
};

/// A segment is one of the two diagonals of its box. Noting which one takes no room, and saves the cache miss of
/// looking the segment up.
struct Diagonal {
  Id id;
  bool rising;
};

/// The tree finds the boxes that meet the window, and each one's segment is then tested: by Boost, whose test has a
/// tolerance and can overflow, or by our exact test.
template <bool Exact>
class RtreeOfDiagonals {
 public:
  explicit RtreeOfDiagonals(std::span<const Segment> segments) : tree_(diagonals_of(segments)) {}

  void report(const Box2& window, IdSink auto&& sink) const {
    boost_peer::for_each_meeting(tree_, boost_peer::convert(window), [&](const Value& value) {
      const auto [lo, hi] = boost_peer::restore(value.first);
      const auto [id, rising] = value.second;
      if (meets({{lo[0], rising ? lo[1] : hi[1]}, {hi[0], rising ? hi[1] : lo[1]}}, window)) sink(id);
    });
  }

 private:
  using Value = std::pair<boost_peer::KeyOf<Box2>, Diagonal>;

  static Buffer<Value> diagonals_of(std::span<const Segment> segments) {
    NoCounter ops;
    return tabulate(segments.size(), ops, [&](std::size_t i) {
      const auto& [from, to] = segments[i];
      return Value(boost_peer::convert(bounds_of(segments[i])),
                   {static_cast<Id>(i), (from[0] < to[0]) == (from[1] < to[1])});
    });
  }

  static bool meets(const Segment& segment, const Box2& window) {
    if constexpr (Exact) return intersects(segment, window);
    return contains(window, segment.from) || contains(window, segment.to) ||
           boost::geometry::intersects(boost_peer::convert(segment), boost_peer::convert(window));
  }

  boost_peer::PackedTree<Value, 16> tree_;
};

}  // namespace

void add_boost_windowing(Registry& registry) {
  boost_peer::add_rtrees<ThreeSidedSearch>(registry);
  boost_peer::add_rtrees<OrthoWindow, RtreeOfBounds>(registry);
  // Box keys are quicker where the boxes exclude most segments, and segment keys in large nodes where they do not.
  using boost_peer::rtree_info;
  add_structure<Window, RtreeOfDiagonals<false>>(
      registry, rtree_info("boost-rtree", "Boost.Geometry packed R-tree of bounding boxes, 16 entries a node"));
  add_structure<Window, RtreeOfDiagonals<true>>(
      registry, rtree_info("boost-rtree-exact", "the same with our exact test of a segment"));
  add_structure<Window, boost_peer::Rtree<Segment, 64>>(
      registry, rtree_info("boost-rtree-64", "Boost.Geometry packed R-tree of segments, 64 entries a node"));
}

}  // namespace geobound
