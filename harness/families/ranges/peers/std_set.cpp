/// The standard library's ordered set, a red-black tree, loaded from sorted input.
#include <algorithm>
#include <set>

#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {
namespace {

class StdSet {
 public:
  explicit StdSet(std::span<const Point<1>> points) {
    NoCounter ops;
    auto entries =
        tabulate(points.size(), ops, [&](std::size_t i) { return std::pair(points[i][0], static_cast<Id>(i)); });
    std::sort(entries.begin(), entries.end());
    set_.insert(entries.begin(), entries.end());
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
