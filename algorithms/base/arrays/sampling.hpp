/// Repeatable samples for choosing bucket borders and parameters.
#pragma once

#include <cstddef>
#include <cstdint>

namespace geobound {

/// Where to take the i-th of `samples` samples from an array, for samples <= size. The array is cut into equal
/// stretches, and the position lies in the i-th. Its offset varies from one stretch to the next, because a fixed stride
/// could see only one column of a lattice that is stored row by row.
constexpr std::size_t sample_position(std::size_t i, std::size_t samples, std::size_t size) {
  const std::size_t begin = i * size / samples;
  const std::size_t length = (i + 1) * size / samples - begin;
  const std::uint64_t fraction = (i * 0x9e3779b97f4a7c15ULL) >> 32;  // Multiples of the golden ratio spread evenly.
  return begin + ((fraction * length) >> 32);
}

}  // namespace geobound
