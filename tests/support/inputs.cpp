#include "support/inputs.hpp"

#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>

namespace geobound::tests {

void for_degenerate_inputs(const std::vector<std::size_t>& sizes,
                           const std::function<void(Coordinates&, std::size_t)>& test) {
  static constexpr std::array kExtremes{-DBL_MAX, -1e300,       -1.0,    -DBL_TRUE_MIN, -0.0,
                                        0.0,      DBL_TRUE_MIN, DBL_MIN, 1e300,         DBL_MAX};
  const auto below = [](std::mt19937_64& engine, std::uint64_t bound) { return static_cast<int>(engine() % bound); };
  const std::vector<std::pair<std::string, Coordinates::Draw>> kinds{
      {"constant", [](auto& /*engine*/) { return 7.0; }},
      {"lattice", [&](auto& engine) { return below(engine, 7) - 3.0; }},
      {"extremes", [&](auto& engine) { return kExtremes.at(below(engine, kExtremes.size())); }},
      {"neighbours", [&](auto& engine) { return 1 + below(engine, 40) * DBL_EPSILON; }},
      {"denormal", [&](auto& engine) { return (below(engine, 40) - 20) * DBL_TRUE_MIN; }},
      {"magnitudes",
       [&](auto& engine) {
         const int exponent = below(engine, 2090) - 1074;
         return std::ldexp(below(engine, 9) - 4.0, exponent);
       }},
      {"uniform", [](auto& engine) { return static_cast<double>(engine() >> 11) * 0x1p-53; }},
  };
  for (const auto& [name, draw] : kinds) {
    for (const std::size_t n : sizes) {
      SCOPED_TRACE(name + ", n = " + std::to_string(n));
      Coordinates coordinates(draw, n);
      test(coordinates, n);
      if (testing::Test::HasFailure()) return;
    }
  }
}

}  // namespace geobound::tests
