/// The standard library's ordered set, a red-black tree, loaded from sorted input.
#include <set>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {
namespace {

class StdSet {
 public:
  explicit StdSet(std::span<const Point<1>> points) {
    NoCounter ops;
    auto keys = tabulate(points.size(), ops, [&](std::size_t i) { return points[i][0]; });
    const auto ids = sort_with_order(keys, ops);
    // Inserting at the end needs no search, and puts neighbouring nodes side by side in memory.
    for (std::size_t i = 0; i < keys.size(); ++i) set_.emplace_hint(set_.end(), keys[i], ids[i]);
  }

  void report(const Box<1>& query, IdSink auto&& sink) const {
    for (auto at = set_.lower_bound({query.lo[0], 0}); at != set_.end() && at->first <= query.hi[0]; ++at)
      sink(at->second);
  }

 private:
  std::set<std::pair<double, Id>> set_;
};

}  // namespace

void add_std_set(Registry& registry) {
  add_structure<Range1d, StdSet>(registry, {.name = "std-set",
                                            .kind = Kind::kPeer,
                                            .summary = "std::set",
                                            .space = "n",
                                            .build = "n log n",
                                            .query = "log n + k"});
}

}  // namespace geobound
