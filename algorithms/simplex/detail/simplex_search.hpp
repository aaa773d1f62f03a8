/// Lets a structure that can search a ConvexRange answer halfplanes, wedges, triangles and simple polygons.
#pragma once

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/triangulation.hpp"

namespace geobound::detail {

/// Calls take(range) for disjoint convex ranges that make up the query. A Line is passed on unchanged.
template <class Query>
void for_each_part(const Query& query, Counter auto& ops, const auto& take) {
  if constexpr (std::same_as<Query, SimplePolygon>) {
    ops.add(triangulate(query.corners, take));
  } else if constexpr (std::same_as<Query, Line>) {
    take(query);
  } else {
    take(range_of(query));
  }
}

/// A base class that gives S its report() and count(). S must have `select(query, ops, visit)`, which takes a
/// ConvexRange or a Line, and calls visit(ids) on disjoint sets of ids (the canonical subsets) that make up the answer.
template <class S>
class SimplexSearch {
 public:
  template <Counter C = NoCounter>
  void report(const auto& query, IdSink auto&& sink, C&& ops = {}) const {
    select_all(query, ops, [&](std::span<const Id> ids) {
      emit_all(sink, ids);
      ops.add(ids.size());
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const auto& query, C&& ops = {}) const {
    std::size_t total = 0;
    select_all(query, ops, [&](std::span<const Id> ids) { total += ids.size(); });
    return total;
  }

 private:
  friend S;
  SimplexSearch() = default;

  void select_all(const auto& query, Counter auto& ops, const auto& visit) const {
    for_each_part(query, ops, [&](const auto& part) { static_cast<const S&>(*this).select(part, ops, visit); });
  }
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::SimplexSearch, detail::for_each_part);
