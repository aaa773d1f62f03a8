/// The query of an oriented tree. oriented_tree.hpp has the idea.
#pragma once

#include "geobound/algorithms/simplex/detail/sheared_build.hpp"

namespace geobound::detail {

/// Receives the answer in pieces.
using TakeRun = FunctionRef<std::span<const Id>>;

}  // namespace geobound::detail

namespace geobound::simd {

/// Returns the number of objects in the answer, and passes their ids to `take` unless that is null. The layout must not
/// be empty.
std::size_t search_layout(const detail::ShearedLayout<1>& layout, const detail::ConvexRange& range,
                          const detail::TakeRun* take, OperationCounter& ops);
std::size_t search_layout(const detail::ShearedLayout<2>& layout, const Line& line, const detail::TakeRun* take,
                          OperationCounter& ops);

}  // namespace geobound::simd
