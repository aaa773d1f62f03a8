/// The problems on closed intervals: `stab` asks which contain a point, and `overlap` which meet another interval.
#pragma once

#include "geobound/harness/model/declare.hpp"

namespace geobound {

struct Stab {
  using Object = Interval;
  using Query = double;
  static constexpr const char* kName = "stab";
  static constexpr const char* kSummary = "the intervals (lo hi) that contain a point (x)";
  static bool matches(const Interval& interval, double x) { return contains(interval, x); }
  static Instance<Interval, double> read(const InputFiles& files);
};

struct Overlap {
  using Object = Interval;
  using Query = Interval;
  static constexpr const char* kName = "overlap";
  static constexpr const char* kSummary = "the intervals (lo hi) that meet an interval (lo hi)";
  static bool matches(const Interval& interval, const Interval& query) { return intersects(interval, query); }
  static Instance<Interval, Interval> read(const InputFiles& files);
};

}  // namespace geobound
