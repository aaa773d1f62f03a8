/// The random choices of a randomised construction. A seed gives the same ones on every platform.
#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/query/seed.hpp"

namespace geobound {

class RandomOrders {
 public:
  explicit RandomOrders(Seed seed) : engine_(seed.value) {}

  /// A uniformly random permutation of the ids below `count`, independent of the earlier ones.
  Buffer<Id> next(std::size_t count, Counter auto& ops) {
    Buffer<Id> order = all_ids(count, ops);
    for (std::size_t last = count; last-- > 1;) {
      std::swap(order[last], order[boost::random::uniform_int_distribution<std::uint64_t>(0, last)(engine_)]);
    }
    ops.add(count);
    return order;
  }

 private:
  boost::random::mt19937_64 engine_;
};

/// Numbers in [0, 1), for the many small samples that could not afford to start a Mersenne twister each.
class RandomFractions {
 public:
  explicit RandomFractions(Seed seed) : seed_{~seed.value} {}

  double next() { return static_cast<double>(child_seed(seed_, drawn_++).value >> 11) * 0x1p-53; }
  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(next() * static_cast<double>(bound)); }

 private:
  Seed seed_;
  std::uint64_t drawn_ = 0;
};

}  // namespace geobound
