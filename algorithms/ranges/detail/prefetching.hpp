/// When and how the parts of a SlabTree prefetch their points.
#pragma once

#include <algorithm>
#include <span>

#include "geobound/algorithms/base/memory/buffer.hpp"

namespace geobound::detail {

/// A tree of up to this many points stays in the processor's own cache, so prefetching would only cost time.
inline constexpr std::size_t kMostPointsInCache = std::size_t{1} << 14;

/// Starts loading the first eight cache lines of an array, or all if it has fewer. Its last line is then asked for
/// several times, which costs less than mispredicting the end of a loop.
template <class T>
[[gnu::always_inline]] inline void prefetch_start(std::span<const T> elements) {
  constexpr std::size_t kLines = 8;
  const auto* bytes = reinterpret_cast<const std::byte*>(elements.data());
  const std::size_t last = std::max<std::size_t>(elements.size_bytes(), 1) - 1;
#pragma GCC unroll 8
  for (std::size_t line = 0; line < kLines; ++line)
    prefetch_line(hinted_address(bytes, std::min(line * kCacheLine, last)));
}

}  // namespace geobound::detail
