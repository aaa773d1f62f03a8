/// A randomised structure takes a Seed after its objects. It changes the cost, never an answer.
#pragma once

#include <cstdint>

namespace geobound {

struct Seed {
  std::uint64_t value = 1;
};

}  // namespace geobound
