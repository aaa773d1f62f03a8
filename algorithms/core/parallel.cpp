#include "algorithms/core/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_invoke.h>

namespace geobound::detail {

void run_both(FunctionRef<> left, FunctionRef<> right) { tbb::parallel_invoke(left, right); }

void run_tasks(std::size_t count, FunctionRef<std::size_t> task) {
  if (count == 1) {
    task(0);
  } else {
    tbb::parallel_for(std::size_t{0}, count, task);
  }
}

}  // namespace geobound::detail
