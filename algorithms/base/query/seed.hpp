/// A randomised structure takes a Seed after its objects. The seed can change the cost, but never an answer.
#pragma once

#include <cstdint>

namespace geobound {

struct Seed {
  std::uint64_t value = 1;
};

/// A seed for one part of a construction, so that parts can be built in any order. The mixing is that of SplitMix64.
constexpr Seed child_seed(Seed parent, std::uint64_t part) {
  std::uint64_t bits = parent.value + (part + 1) * 0x9e3779b97f4a7c15ULL;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebULL;
  return {bits ^ (bits >> 31)};
}

}  // namespace geobound
