/// The SIMD kernel of StripJoin: tests each box of a strip against the later ones that begin before it ends.
#pragma once

#include "geobound/algorithms/sweep/detail/strips.hpp"

namespace geobound::simd {

struct ScanProgress {
  std::size_t next;  // The first box that has not had its turn.
  std::size_t tested;
  std::size_t found;
};

/// A call returns after the box with which it has tested this many, so it finds at most these and strip.size() more.
inline constexpr std::size_t kTestsPerScan = 4096;

/// Writes the pairs that belong to the strip, from the box `first` on, as ids to `firsts` and `seconds`.
ScanProgress scan_ahead(const detail::Strip& strip, std::size_t first, Id* firsts, Id* seconds);

}  // namespace geobound::simd
