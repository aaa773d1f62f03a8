/// The skeleton of an interval tree, with no pointers. The centres 1, 2, 3, ... are the nodes of a complete binary
/// tree, numbered from left to right, so a node's height is its number of trailing zero bits. Among the centres 1 to 7,
/// the root is 4, its children are 2 and 6, and the odd numbers are leaves.
#pragma once

#include <bit>
#include <cstdint>

#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// Of the centres from `first` to `last`, returns the one nearest the root: 6 for 5 to 7, and 4 for 3 to 6. Requires 1
/// <= first <= last.
constexpr std::uint32_t highest_centre(std::uint32_t first, std::uint32_t last) {
  return last & ~(std::bit_floor((first - 1) ^ last) - 1);
}

/// Calls visit(centre) for `target` >= 1 and then for its ancestors, but skips any centre greater than `last`. For
/// target 5 and last 7, it visits 5, 6 and 4.
void for_each_centre_above(std::uint32_t target, std::uint32_t last, const auto& visit) {
  for (std::uint64_t bit = std::uint64_t{1} << std::countr_zero(target); bit <= last; bit *= 2) {
    const std::uint64_t centre = (target & ~(2 * bit - 1)) | bit;
    if (centre <= last) visit(static_cast<std::uint32_t>(centre));
  }
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::for_each_centre_above, detail::highest_centre);
