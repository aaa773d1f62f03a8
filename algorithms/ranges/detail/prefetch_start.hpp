/// A prefetch for short arrays of unpredictable length.
#pragma once

#include <algorithm>
#include <span>

#include "geobound/algorithms/base/memory/buffer.hpp"

namespace geobound::detail {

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
