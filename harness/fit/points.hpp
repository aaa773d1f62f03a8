/// Turns the measurements of a series into the points that are fitted: one cost for each size, without the spikes.
#pragma once

#include "geobound/harness/fit/series.hpp"
#include "geobound/harness/judge/growth_rule.hpp"

namespace geobound {

struct CostPoint {
  Sample sample;
  double least;  // Of the measurements behind the point.
  double most;
  std::size_t repetitions;
  bool is_spike = false;  // Far above both its neighbours, as when another program disturbed the run.
};

struct CostPoints {
  std::vector<CostPoint> points;  // In ascending order of size.
  /// The standard error of a point as a share of its cost, if most sizes were repeated.
  std::optional<double> standard_error{};

  /// The points that are no spikes.
  [[nodiscard]] std::vector<Sample> samples() const;
};

/// A point is the geometric mean of the middle half of a size's repetitions, so a few disturbed ones do no harm. Of
/// more than 64 sizes, close neighbours are joined.
CostPoints points_of(const CostSeries& series);

}  // namespace geobound
