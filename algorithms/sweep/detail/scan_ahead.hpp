/// The SIMD kernel of StripJoin: tests each box of a strip against the later ones that begin before it ends.
#pragma once

#include "geobound/algorithms/sweep/detail/strips.hpp"

namespace geobound::simd {

struct ScanProgress {
  std::size_t next;  // The box at which the next call must start.
  std::size_t tested;
  std::size_t found;
};

/// A call stops once it has made this many tests, but finishes its current box first. So it finds at most kTestsPerScan
/// + strip.size() pairs.
inline constexpr std::size_t kTestsPerScan = 4096;

/// Scans from the box at position `first`, and writes the ids of each pair that belongs to the strip to firsts[i] and
/// seconds[i].
ScanProgress scan_ahead(const detail::Strip& strip, std::size_t first, Id* firsts, Id* seconds);

}  // namespace geobound::simd
