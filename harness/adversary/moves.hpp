/// The moves of the adversary's search: random changes to the objects or the queries. A move changes coordinates only,
/// never the number of outlines or of the points in one.
#pragma once

#include <string>

#include "geobound/generators/random.hpp"
#include "geobound/harness/model/scene.hpp"

namespace geobound {

/// Makes one random move, and returns its description, such as "sort by x". query_scores[i] is the cost of query i
/// divided by the bound; the span is empty if no queries are scored. Requires objects with at least one point.
std::string make_random_move(Scene& scene, std::span<const double> query_scores, Random& random);

}  // namespace geobound
