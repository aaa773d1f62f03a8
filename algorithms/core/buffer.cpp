#include "algorithms/core/buffer.hpp"

#include <sys/mman.h>

#include <cstdlib>

#include "algorithms/core/limits.hpp"

namespace geobound::detail {

void* allocate_buffer(std::size_t bytes) {
  charge_memory(bytes);
  const bool huge = bytes >= kHugePage;
  void* memory = nullptr;
  if (posix_memalign(&memory, huge ? kHugePage : kCacheLine, bytes + kReadSlack) != 0) {
    refund_memory(bytes);
    throw std::bad_alloc();
  }
#ifdef MADV_HUGEPAGE
  if (huge) madvise(memory, bytes, MADV_HUGEPAGE);  // Only advice: a refusal costs speed, nothing else.
#endif
  return memory;
}

void release_buffer(void* memory, std::size_t bytes) noexcept {
  std::free(memory);
  refund_memory(bytes);
}

}  // namespace geobound::detail
