/// The steps of the adversary's search. Each keeps the number of outlines, and of the points in each.
#pragma once

#include <string>

#include "geobound/generators/random.hpp"
#include "geobound/harness/model/scene.hpp"

namespace geobound {

/// Changes the scene at random, and says how. `query_scores` tells how well each query does.
std::string make_random_move(Scene& scene, std::span<const double> query_scores, Random& random);

}  // namespace geobound
