/// The parameters of a cutting tree.
#pragma once

#include <cstddef>

#include "geobound/algorithms/base/query/seed.hpp"

namespace geobound {

struct CuttingTreeOptions {
  double r = 4;               // At most 1/r of a node's lines cross any one of its cells. Must be above 1.
  std::size_t leaf_size = 8;  // The most points in a leaf. At least 1.
  Seed seed{};
};

}  // namespace geobound
