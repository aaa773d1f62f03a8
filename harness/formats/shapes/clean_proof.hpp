/// A quick proof that the sides of some rings are clean, which spares most maps the much slower plane sweep.
///
/// Consecutive sides lie close together, so a few of them at a time share one bounding box. Two sides can meet only if
/// their boxes do, and a tree of the boxes finds those pairs on all threads.
#pragma once

#include "geobound/algorithms/base/geometry/ring.hpp"

namespace geobound {

/// If this is true, any two sides are identical or share at most an endpoint of both. False proves nothing: the search
/// also gives up when so many boxes overlap that it would take more than linear time.
bool are_plainly_clean(std::span<const Ring> rings);

}  // namespace geobound
