/// Measures one case in this process.
#pragma once

#include "geobound/harness/model/case.hpp"
#include "geobound/harness/model/registry.hpp"

namespace geobound {

/// Calls deliver(measurement) as soon as each phase is done, so that a crash in a later phase does not lose it.
void measure_case(const Registry& registry, const Case& spec, const Limits& limits,
                  FunctionRef<const Measurement&> deliver);

/// Generates or reads the input of the case.
std::unique_ptr<Dataset> dataset_for(const Problem& problem, const Case& spec);

/// The further inputs of a case (see Effort::instances) share out its queries, to save time. Each gets this many.
std::size_t queries_per_instance(const Case& spec);

/// Merges the other instances into the first one's measurement. Operations, output sizes and bytes become arithmetic
/// means. Each shape value, such as a depth, becomes its maximum, since an inequality must hold on every instance.
/// Samples over seeds are copied unchanged.
Measurement combined(Measurement first, std::span<const Measurement> others);

}  // namespace geobound
