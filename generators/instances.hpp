/// Ways to make and to transform a whole instance.
#pragma once

#include <bit>

#include "geobound/generators/random.hpp"
#include "geobound/generators/workload.hpp"

namespace geobound {

/// Draws spec.n objects with the function `object`, and spec.queries queries with `query`. Each function returns one
/// record. It takes either a Random&, or the record's position and a Random&.
auto drawn(const WorkloadSpec& spec, const auto& object, const auto& query) {
  const auto draw = [&](std::size_t count, Stream stream, const auto& record) {
    return draw_many(count, spec.seed, stream, [&](std::size_t i, Random& random) {
      if constexpr (requires { record(i, random); }) {
        return record(i, random);
      } else {
        return record(random);
      }
    });
  };
  auto objects = draw(spec.n, Stream::kObjects, object);
  auto queries = draw(spec.queries, Stream::kQueries, query);
  return Instance<typename decltype(objects)::value_type, typename decltype(queries)::value_type>{std::move(objects),
                                                                                                  std::move(queries)};
}

/// Draws the objects of a problem that has no queries.
auto drawn_alone(WorkloadSpec spec, const auto& object) {
  spec.queries = 0;
  return drawn(spec, object, [](Random& /*random*/) { return NoQuery{}; });
}

/// Applies a function (see warps.hpp) to every coordinate of the objects and the queries, which must consist of
/// doubles.
template <class Object, class Query>
Instance<Object, Query> warped(Instance<Object, Query> instance, const auto& warp) {
  const auto warp_all = [&]<class Record>(Buffer<Record>& records) {
    for (Record& record : records) {
      auto numbers = std::bit_cast<std::array<double, sizeof(Record) / sizeof(double)>>(record);
      for (double& number : numbers) number = warp(number);
      record = std::bit_cast<Record>(numbers);
    }
  };
  warp_all(instance.objects);
  if constexpr (!std::same_as<Query, NoQuery>) warp_all(instance.queries);
  return instance;
}

/// Puts the objects into a random order, so that no structure gains from the order in which they were made.
template <class Object, class Query>
Instance<Object, Query> shuffled(Instance<Object, Query> instance, const WorkloadSpec& spec) {
  shuffle(instance.objects, spec.seed);
  return instance;
}

}  // namespace geobound
