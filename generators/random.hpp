/// Seeded random numbers that are the same on every platform and for every thread count: each fixed block of records
/// has its own Boost.Random stream, and values are shaped only with operations that IEEE 754 rounds exactly.
#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <cstdint>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {

/// Separate streams keep the objects the same when the number of queries changes.
enum class Stream : std::uint8_t { kObjects, kQueries, kLayout };

/// One stream of random numbers, from a Mersenne twister. Each combination of seed, stream and block gives its own.
class Random {
 public:
  Random(std::uint64_t seed, Stream stream, std::uint64_t block = 0);

  /// Uniform in [0, 1).
  double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }
  double uniform(double lo, double hi) { return lo + (hi - lo) * uniform(); }

  /// A uniform integer in [0, bound), for bound >= 1.
  std::size_t below(std::size_t bound) {
    return boost::random::uniform_int_distribution<std::uint64_t>(0, bound - 1)(engine_);
  }

  /// Bell-shaped between -1 and 1: the sum of four uniform numbers, centred and scaled (an Irwin-Hall distribution).
  double bell() {
    double sum = 0;
    for (int i = 0; i < 4; ++i) sum += uniform();
    return sum / 2 - 1;
  }

 private:
  boost::random::mt19937_64 engine_;
};

/// The records draw(0, random), ..., draw(count - 1, random). Asking for more leaves the earlier ones unchanged.
auto draw_many(std::size_t count, std::uint64_t seed, Stream stream, const auto& draw) {
  constexpr std::size_t kBlock = 4096;
  Buffer<decltype(draw(count, std::declval<Random&>()))> records(checked_object_count(count));
  NoCounter ops;
  parallel_blocks(count, kBlock, ops, [&](std::size_t begin, std::size_t end, NoCounter& /*branch*/) {
    Random random(seed, stream, begin / kBlock);
    for (std::size_t i = begin; i < end; ++i) records[i] = draw(i, random);
  });
  return records;
}

/// A Fisher-Yates shuffle. std::shuffle is not used, because its result differs between standard libraries.
template <class T>
void shuffle(Buffer<T>& records, std::uint64_t seed) {
  Random random(seed, Stream::kLayout, 1);
  for (std::size_t i = records.size(); i > 1; --i) std::swap(records[i - 1], records[random.below(i)]);
}

}  // namespace geobound
