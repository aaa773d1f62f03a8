/// Draws one trapezoid into an illustration.
#pragma once

#include "geobound/harness/model/scene.hpp"

namespace geobound {

/// Appends the trapezoid over the x-range `span`. floor_at(x) and ceiling_at(x) give the heights of its two sides.
void add_trapezoid(Interval span, const auto& floor_at, const auto& ceiling_at, Outlines& cells) {
  cells.points.insert(cells.points.end(), {{span.lo, floor_at(span.lo), 0},
                                           {span.hi, floor_at(span.hi), 0},
                                           {span.hi, ceiling_at(span.hi), 0},
                                           {span.lo, ceiling_at(span.lo), 0}});
  cells.end_outline();
}

}  // namespace geobound
