#include "geobound/algorithms/base/parallel/parallel.hpp"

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

void touch_pages(std::span<std::byte> memory) {
  constexpr std::size_t kPage = 4096;
  NoCounter ops;
  parallel_blocks(memory.size(), kHugePage, ops, [&](std::size_t begin, std::size_t end, NoCounter& /*branch*/) {
    for (std::size_t i = begin; i < end; i += kPage) memory[i] = std::byte{0};
  });
}

}  // namespace geobound::detail
