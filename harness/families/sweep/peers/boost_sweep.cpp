/// Boost's R-tree as a peer for point enclosure, for intersecting pairs, and for `stab-dynamic`.
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/sweep/dynamic_stab.hpp"
#include "geobound/harness/families/sweep/enclosure.hpp"
#include "geobound/harness/families/sweep/pairs.hpp"

namespace geobound {
namespace {

/// Finds all pairs by querying a packed R-tree with each of its own boxes. The boxes are taken in the order of the
/// leaves, so that consecutive queries visit the same nodes while those are still in the cache.
struct RtreeJoin {
  template <class Object>
  static void find(std::span<Object> objects, auto& output) {
    using namespace boost_peer;
    using Value = std::pair<decltype(convert(Box2{})), Id>;
    NoCounter ops;
    auto values = tabulate(objects.size(), ops,
                           [&](std::size_t i) { return Value(convert(bounds_of(objects[i])), static_cast<Id>(i)); });
    const bg::index::rtree<Value, bg::index::linear<16>> tree(values);
    std::copy(tree.begin(), tree.end(), values.begin());
    parallel_blocks(values.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, NoCounter& /*branch*/) {
      with_writer(output, [&](auto& writer) {
        for (const Value& value : std::span(values).subspan(begin, end - begin)) {
          const auto take = [&](const Value& other) {
            if (value.second < other.second) writer(value.second, other.second);
          };
          tree.query(bg::index::intersects(value.first), boost::make_function_output_iterator(take));
        }
      });
    });
  }
};

class DynamicRtree {
 public:
  void insert(Id id, Interval interval, NoCounter& /*ops*/) {
    values_.emplace_back(boost_peer::convert(interval), id);
    tree_.insert(values_.back());
  }

  void erase(Id id, NoCounter& /*ops*/) { tree_.remove(values_[id]); }

  void report(double x, IdSink auto&& sink) const {
    tree_.query(boost::geometry::index::intersects(boost_peer::convert(x)),
                boost::make_function_output_iterator([&sink](const Value& value) { sink(value.second); }));
  }

 private:
  using Value = std::pair<decltype(boost_peer::convert(Interval{})), Id>;

  /// Compares entries by id. Boost's own test of equality has a tolerance, so it could remove the wrong interval.
  struct SameId {
    bool operator()(const Value& a, const Value& b) const { return a.second == b.second; }
  };

  Buffer<Value> values_;
  boost::geometry::index::rtree<Value, boost::geometry::index::linear<16>, boost::geometry::index::indexable<Value>,
                                SameId>
      tree_;
};

}  // namespace

void add_boost_sweep(Registry& registry) {
  boost_peer::add_rtrees<Enclosure<2>>(registry);
  boost_peer::add_rtrees<Enclosure<3>>(registry);
  const StructureInfo join{.name = "boost-rtree",
                           .kind = Kind::kPeer,
                           .summary = "Boost.Geometry packed R-tree, joined with itself",
                           .space = "n",
                           .build = "n^2",
                           .query = ""};
  add_pair_method<SegmentPairs, RtreeJoin>(registry, join);
  add_pair_method<RectanglePairs, RtreeJoin>(registry, join);
  add_dynamic_structure<DynamicRtree>(registry, {.name = "boost-rtree",
                                                 .kind = Kind::kPeer,
                                                 .summary = "Boost.Geometry R-tree, 16 entries a node",
                                                 .space = "n",
                                                 .build = "n log n",
                                                 .query = "n"});
}

}  // namespace geobound
