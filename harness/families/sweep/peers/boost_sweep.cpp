/// Boost's R-tree as a peer for point enclosure, for intersecting pairs, and for `stab-dynamic`.
#include "geobound/harness/families/common/boost_rtree.hpp"
#include "geobound/harness/families/sweep/dynamic_stab.hpp"
#include "geobound/harness/families/sweep/enclosure.hpp"
#include "geobound/harness/families/sweep/pairs.hpp"

namespace geobound {
namespace {

namespace bgi = boost::geometry::index;

/// Finds all pairs by querying a packed R-tree with each of its own boxes. The boxes are taken in the order of the
/// leaves, so that consecutive queries visit the same nodes while those are still in the cache.
template <std::size_t NodeSize>
struct RtreeJoin {
  static void find(auto objects, auto& output) {
    using Value = boost_peer::ValueOf<Box2>;
    auto values = boost_peer::values_of(objects, [](const auto& object) { return bounds_of(object); });
    const boost_peer::PackedTree<Value, NodeSize> tree(values);
    std::copy(tree.begin(), tree.end(), values.begin());
    NoCounter ops;
    parallel_blocks(values.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, NoCounter& /*branch*/) {
      with_writer(output, [&](auto& writer) {
        for (const Value& value : std::span(values).subspan(begin, end - begin)) {
          boost_peer::for_each_meeting(tree, value.first, [&](const Value& other) {
            if (value.second < other.second) writer(value.second, other.second);
          });
        }
      });
    });
  }
};

template <std::size_t NodeSize>
void add_join(Registry& registry, const char* name, const char* summary) {
  const StructureInfo info{
      .name = name, .kind = Kind::kPeer, .summary = summary, .space = "n", .build = "n^2", .query = ""};
  add_pair_method<SegmentPairs, RtreeJoin<NodeSize>>(registry, info);
  add_pair_method<RectanglePairs, RtreeJoin<NodeSize>>(registry, info);
}

/// `Rule` is Boost's choice of a node size and of how to split a full node.
template <class Rule>
class DynamicRtree {
 public:
  void insert(Id id, Interval interval, NoCounter& /*ops*/) {
    values_.emplace_back(boost_peer::convert(interval), id);
    tree_.insert(values_.back());
  }

  void erase(Id id, NoCounter& /*ops*/) { tree_.remove(values_[id]); }

  void report(double x, IdSink auto&& sink) const {
    boost_peer::for_each_meeting(tree_, boost_peer::convert(x), [&sink](const Value& value) { sink(value.second); });
  }

 private:
  using Value = boost_peer::ValueOf<Interval>;

  /// Compares entries by id. Boost's own test of equality has a tolerance, so it could remove the wrong interval.
  struct SameId {
    bool operator()(const Value& a, const Value& b) const { return a.second == b.second; }
  };

  Buffer<Value> values_;
  bgi::rtree<Value, Rule, bgi::indexable<Value>, SameId> tree_;
};

template <class Rule>
void add_dynamic(Registry& registry, const char* name, const char* summary) {
  add_dynamic_structure<DynamicRtree<Rule>>(registry, boost_peer::rtree_info(name, summary));
}

}  // namespace

void add_boost_sweep(Registry& registry) {
  boost_peer::add_rtrees<Enclosure<2>>(registry);
  boost_peer::add_rtrees<Enclosure<3>>(registry);
  add_join<16>(registry, "boost-rtree", "Boost.Geometry packed R-tree, joined with itself, 16 entries a node");
  add_join<8>(registry, "boost-rtree-8", "the same with 8 entries a node");
  add_dynamic<bgi::linear<16>>(registry, "boost-rtree", "Boost.Geometry R-tree, linear splits, 16 entries a node");
  add_dynamic<bgi::linear<64>>(registry, "boost-rtree-64", "the same with 64 entries a node");
  add_dynamic<bgi::quadratic<16>>(registry, "boost-rtree-quadratic", "the same with quadratic splits, 16 entries");
}

}  // namespace geobound
