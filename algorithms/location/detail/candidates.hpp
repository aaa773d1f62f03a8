/// The regions that a group of points must be tested against, in one flat list. A loop over the candidates of a single
/// point would end after a number of turns that the processor cannot predict. A loop over this list ends once.
#pragma once

#include "geobound/algorithms/base/query/batch.hpp"

namespace geobound::detail {

struct Candidate {
  Id region;  // A handle of a RegionTable, or the region's label once it has passed the test.
  Id point;   // A position in the group.
};

/// Holds up to MostPerPoint candidates for each point of a group, in the order of the points.
template <std::size_t MostPerPoint>
struct CandidateList {
  std::span<Candidate> all() { return std::span(entries).first(count); }

  std::size_t count = 0;
  std::array<Candidate, MostPerPoint * kGroupSize + 1> entries;
};

/// Reports the regions of one point, which must be the first in `found`, and removes them.
void report_leading(std::span<const Candidate>& found, std::size_t point, IdSink auto& sink) {
  for (; !found.empty() && found.front().point == point; found = found.subspan(1)) sink(found.front().region);
}

}  // namespace geobound::detail
