/// The parameters of a cutting tree.
#pragma once

#include <cstddef>

#include "geobound/algorithms/base/query/seed.hpp"

namespace geobound {

struct CuttingTreeOptions {
  double r = 4;               // Above 1.
  std::size_t leaf_size = 8;  // At least 1.
  Seed seed{};
};

}  // namespace geobound
