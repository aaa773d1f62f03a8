/// The parts of standard_registry(), for a program that wants only some of them.
#pragma once

#include "geobound/harness/families/hull/family.hpp"
#include "geobound/harness/families/intervals/family.hpp"
#include "geobound/harness/families/location/family.hpp"
#include "geobound/harness/families/ranges/family.hpp"
#include "geobound/harness/families/simplex/family.hpp"
#include "geobound/harness/families/sweep/family.hpp"
#include "geobound/harness/families/windowing/family.hpp"

namespace geobound {

/// Adds the baseline `hilbert-rtree` to the problems that it can solve. All problems must be in the registry already.
void add_hilbert_baselines(Registry& registry);

/// Adds the peers whose libraries CMake found. All problems must be in the registry already.
void add_peers(Registry& registry);

/// Adds the illustrations of all families.
void add_illustrations(Registry& registry);

}  // namespace geobound
