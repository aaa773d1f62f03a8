/// Abseil's B-tree, loaded from sorted input. A map with a plain double as its key lets Abseil scan its nodes, which is
/// quicker than the binary search that it uses for other keys.
#include <absl/container/btree_map.h>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {
namespace {

class AbslBtree {
 public:
  explicit AbslBtree(std::span<const Point<1>> points) {
    NoCounter ops;
    auto keys = tabulate(points.size(), ops, [&](std::size_t i) { return points[i][0]; });
    const auto ids = sort_with_order(keys, ops);
    // Inserting at the end needs no search, and leaves the nodes full.
    for (std::size_t i = 0; i < keys.size(); ++i) map_.insert(map_.end(), {keys[i], ids[i]});
  }

  void report(const Box<1>& query, IdSink auto&& sink) const {
    const auto end = map_.end();
    for (auto at = map_.lower_bound(query.lo[0]); at != end && at->first <= query.hi[0]; ++at) sink(at->second);
  }

 private:
  absl::btree_multimap<double, Id> map_;
};

}  // namespace

void add_absl_btree(Registry& registry) {
  add_structure<Range1d, AbslBtree>(registry, {.name = "absl-btree",
                                               .kind = Kind::kPeer,
                                               .summary = "Abseil btree_multimap",
                                               .space = "n",
                                               .build = "n log n",
                                               .query = "log n + k"});
}

}  // namespace geobound
