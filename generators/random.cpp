#include "geobound/generators/random.hpp"

#include <boost/random/seed_seq.hpp>

namespace geobound {

Random::Random(std::uint64_t seed, Stream stream, std::uint64_t block) {
  boost::random::seed_seq sequence{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32),
                                   static_cast<std::uint32_t>(stream), static_cast<std::uint32_t>(block)};
  engine_.seed(sequence);
}

}  // namespace geobound
