/// The query type of the static interval structures: an interval, or a point, which is an interval of zero length.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound {

/// Converts from a number or from an Interval, so `tree.count(5.0)` and `tree.count(Interval{4, 8})` both work.
struct IntervalQuery : Interval {
  // NOLINTBEGIN(google-explicit-constructor): report(x, sink) and report(interval, sink) should both just work
  constexpr IntervalQuery(double x) : Interval{x, x} {}
  constexpr IntervalQuery(const Interval& interval) : Interval(interval) {}
  // NOLINTEND(google-explicit-constructor)
  constexpr IntervalQuery(double from, double to) : Interval{from, to} {}
};

}  // namespace geobound
