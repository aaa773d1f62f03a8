/// A workload is a named recipe for objects and queries.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geobound/algorithms/base/memory/buffer.hpp"

namespace geobound {

/// What to generate: n objects and so many queries. The same spec always gives the same instance.
struct WorkloadSpec {
  std::size_t n = 0;
  std::size_t queries = 0;
  double k = 0;  // The mean output size to aim for.
  std::uint64_t seed = 1;

  /// n as a double, but at least 1, so that it is safe to divide by.
  [[nodiscard]] double size() const { return std::max(1.0, static_cast<double>(n)); }
  /// The share of the objects that a query should find.
  [[nodiscard]] double selectivity() const { return std::min(1.0, k / size()); }
};

/// The query type of a problem that has none.
struct NoQuery {};

/// The input of one run.
template <class Object, class Query>
struct Instance {
  Buffer<Object> objects;
  Buffer<Query> queries;
  /// labels[id] is the number that an input file uses for the id; the labels ascend. Empty if the file uses the ids.
  Buffer<std::int64_t> labels{};
};

struct WorkloadInfo {
  std::string name;
  std::string summary;
  std::optional<double> default_k;  // The k to use if none is given. Empty if the geometry fixes the output size.
};

template <class Object, class Query>
struct Workload {
  WorkloadInfo info;
  std::function<Instance<Object, Query>(const WorkloadSpec&)> generate;
};

template <class Object, class Query>
using Workloads = std::vector<Workload<Object, Query>>;

}  // namespace geobound
