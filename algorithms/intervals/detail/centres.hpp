/// The skeleton of an interval tree, with no pointers. The centres 1, 2, 3, ... are the nodes of a complete binary tree
/// in symmetric order, so a node's height is its number of trailing zero bits.
#pragma once

#include <bit>
#include <cstdint>

#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// The highest of the centres from `first` >= 1 to `last`, which is the first that a search for any of them meets.
constexpr std::uint32_t highest_centre(std::uint32_t first, std::uint32_t last) {
  return last & ~(std::bit_floor((first - 1) ^ last) - 1);
}

/// Calls visit(centre) for `target` >= 1 and its ancestors, as far as they are at most `last`.
void for_each_centre_above(std::uint32_t target, std::uint32_t last, const auto& visit) {
  for (std::uint64_t bit = std::uint64_t{1} << std::countr_zero(target); bit <= last; bit *= 2) {
    const std::uint64_t centre = (target & ~(2 * bit - 1)) | bit;
    if (centre <= last) visit(static_cast<std::uint32_t>(centre));
  }
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::for_each_centre_above, detail::highest_centre);
