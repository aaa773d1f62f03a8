/// The random choices of a randomised construction. A seed gives the same ones on every platform.
#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/query/seed.hpp"

namespace geobound {

/// A sequence of random permutations, such as the insertion orders of a randomised incremental construction. Each is a
/// Fisher-Yates shuffle, driven by a Mersenne twister.
///
/// Requires: nothing.
/// Throws: LimitExceeded if `count` is above kMaxObjects, or if the memory limit is reached.
/// Bounds: O(count) for each permutation.
/// Thread safety: none, because next() changes the state.
///
/// Example:
///
///     NoCounter ops;
///     RandomOrders orders(Seed{7});
///     const Buffer<Id> order = orders.next(5, ops);
///     assert(std::ranges::is_permutation(order, all_ids(5, ops)));
///     assert(order == RandomOrders(Seed{7}).next(5, ops));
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

/// Random numbers from SplitMix64. Seeding a Mersenne twister fills 2.5 KB, which is too slow where each node of a tree
/// draws a small sample of its own. next() lies in [0, 1), and below(bound) in [0, bound).
///
/// Requires: bound >= 1.
/// Throws: nothing.
/// Bounds: O(1) to construct, and for each number.
/// Thread safety: none, because each draw changes the state.
///
/// Example:
///
///     RandomFractions random(Seed{7});
///     const double fraction = random.next();
///     assert(0 <= fraction && fraction < 1 && random.below(6) < 6);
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
