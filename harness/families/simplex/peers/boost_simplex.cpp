/// Boost's R-tree as a peer for the simplex problems. The tree finds candidates: the points in the query's bounding
/// box, or the segments whose boxes meet the query line. Our exact test then decides on each candidate.
#include "geobound/algorithms/simplex/detail/convex_range.hpp"
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/simplex/problems.hpp"

namespace geobound {
namespace {

using Corners = std::vector<Point2>;

/// Clips a convex ring to a halfplane, in floating point. The halfplane is first widened by at least `margin`.
Corners clipped(const Corners& ring, const Halfplane& query, double margin = 0) {
  const double dx = query.to[0] - query.from[0];
  const double dy = query.to[1] - query.from[1];
  const auto height = [&](const Point2& p) {
    return dx * (p[1] - query.from[1]) - dy * (p[0] - query.from[0]) + margin * (std::abs(dx) + std::abs(dy));
  };
  Corners kept;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point2& a = ring[i];
    const Point2& b = ring[(i + 1) % ring.size()];
    if (height(a) >= 0) kept.push_back(a);
    if ((height(a) >= 0) == (height(b) >= 0)) continue;
    const double share = height(a) / (height(a) - height(b));
    kept.push_back({a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
  }
  return kept;
}

/// The corners of a query. An R-tree takes no unbounded query, so such a query is clipped to a frame around the
/// objects.
Corners outline(const Halfplane& query, const Corners& frame) { return clipped(frame, query); }
Corners outline(const Wedge& query, const Corners& frame) {
  // A wedge can be as thin as a line. Without a margin, rounding could clip all of it away.
  const double margin =
      0x1p-40 * (std::abs(frame[0][0]) + std::abs(frame[0][1]) + std::abs(frame[2][0]) + std::abs(frame[2][1]));
  return clipped(clipped(frame, query.first, margin), query.second, margin);
}
Corners outline(const Triangle& query, const Corners& /*frame*/) {
  return {query.corners.begin(), query.corners.end()};
}
Corners outline(const SimplePolygon& query, const Corners& /*frame*/) { return query.corners; }
Corners outline(const Line& query, const Corners& frame) {
  Corners half = clipped(frame, {query.from, query.to});
  std::erase_if(half, [&](const Point2& corner) { return std::ranges::count(frame, corner) > 0; });
  return half;
}

/// An R-tree of the points, or of the bounding boxes of the segments. The objects must outlive it.
template <class P, std::size_t NodeSize>
class SimplexRtree {
 public:
  using Object = typename P::Object;

  explicit SimplexRtree(std::span<const Object> objects) : objects_(objects), tree_(values_of(objects)) {
    if (objects.empty()) return;
    const auto bounds = tree_.bounds();
    const Point2 lo{bounds.min_corner().template get<0>(), bounds.min_corner().template get<1>()};
    const Point2 hi{bounds.max_corner().template get<0>(), bounds.max_corner().template get<1>()};
    const double side = std::max(hi[0] - lo[0], hi[1] - lo[1]);
    margin_ = 0x1p-40 * (side + std::abs(lo[0]) + std::abs(lo[1]));
    const double gap = 0.0123 * side + margin_;
    frame_ = {{lo[0] - gap, lo[1] - 2 * gap},
              {hi[0] + gap, lo[1] - 2 * gap},
              {hi[0] + gap, hi[1] + gap},
              {lo[0] - gap, hi[1] + gap}};
  }

  void report(const typename P::Query& query, IdSink auto&& sink) const {
    if (frame_.empty()) return;
    const Corners corners = outline(query, frame_);
    if (corners.empty()) return;
    if constexpr (std::same_as<Object, Segment>) {
      find(Segment{corners.front(), corners.back()}, [&](const Value& value) {
        if (P::matches(objects_[value.second], query)) sink(value.second);
      });
    } else {
      Box2 box = empty_box<2>();
      for (const auto [x, y] : corners)
        box = enclosing<2>(box, {{x - margin_, y - margin_}, {x + margin_, y + margin_}});
      const auto test = exact_test(query);
      find(box, [&](const Value& value) {
        if (test({value.first.template get<0>(), value.first.template get<1>()})) sink(value.second);
      });
    }
  }

 private:
  static auto key_of(const Point2& point) { return boost_peer::convert(point); }
  static auto key_of(const Segment& segment) { return boost_peer::convert(bounds_of(segment)); }

  using Value = std::pair<decltype(key_of(Object{})), Id>;

  /// Our quickest exact test of a point against this query, so that the peer is not slowed by our part.
  static auto exact_test(const typename P::Query& query) {
    if constexpr (requires { detail::range_of(query); }) {
      return [range = detail::range_of(query)](const Point2& point) { return detail::within(range.borders(), point); };
    } else {
      return [&query](const Point2& point) { return P::matches(point, query); };
    }
  }

  static Buffer<Value> values_of(std::span<const Object> objects) {
    NoCounter ops;
    return tabulate(objects.size(), ops, [&](std::size_t i) { return Value(key_of(objects[i]), static_cast<Id>(i)); });
  }

  void find(const auto& region, const auto& take) const {
    tree_.query(boost::geometry::index::intersects(boost_peer::convert(region)),
                boost::make_function_output_iterator(std::cref(take)));
  }

  std::span<const Object> objects_;
  boost::geometry::index::rtree<Value, boost::geometry::index::linear<NodeSize>> tree_;
  Corners frame_;
  double margin_ = 0;
};

template <class P>
struct RtreesFor {
  template <class Object, std::size_t NodeSize>
  using Tree = SimplexRtree<P, NodeSize>;

  static void add(Registry& registry) { boost_peer::add_rtrees<P, Tree>(registry); }
};

}  // namespace

void add_boost_simplex(Registry& registry) {
  RtreesFor<HalfplaneSearch>::add(registry);
  RtreesFor<WedgeSearch>::add(registry);
  RtreesFor<TriangleSearch>::add(registry);
  RtreesFor<PolygonSearch>::add(registry);
  RtreesFor<LineCross>::add(registry);
}

}  // namespace geobound
