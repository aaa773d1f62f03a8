#include "geobound/algorithms/location/detail/side_cells.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/location/detail/side_cells.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// The loop has no branch and works on copies of its arguments, so the compiler turns it into SIMD code.
void find_side_cells(std::span<const Point2> path, std::array<Quantiser, 4> slab_of, std::array<Id, 4> counts,
                     Id* cells) {
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const double ax = path[i][0];
    const double ay = path[i][1];
    const double bx = path[i + 1][0];
    const double by = path[i + 1][1];
    const bool is_reversed = bx < ax;
    const Id columns = slab_of[0](is_reversed ? bx : ax) * counts[1] + slab_of[1](is_reversed ? ax : bx);
    cells[i] =
        (columns * counts[2] + slab_of[2](is_reversed ? by : ay)) * counts[3] + slab_of[3](is_reversed ? ay : by);
  }
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
namespace {

HWY_EXPORT(find_side_cells);

auto best_find_side_cells() { return &HWY_DYNAMIC_DISPATCH(find_side_cells); }

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {

void find_side_cells(std::span<const Point2> path, const std::array<Quantiser, 4>& slab_of,
                     const std::array<Id, 4>& counts, Id* cells) {
  simd::best_find_side_cells()(path, slab_of, counts, cells);
}

}  // namespace geobound::detail
#endif
