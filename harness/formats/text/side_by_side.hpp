/// Reads two files at the same time. That pays when one of them keeps only one thread busy, as a map read by GDAL does.
#pragma once

#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound {

/// Runs both, in parallel if a thread is free. The user sees the warnings and the error as if `first` had run to its
/// end before `second` began.
void read_side_by_side(FunctionRef<> first, FunctionRef<> second);

}  // namespace geobound
