#include "geobound/algorithms/base/memory/buffer.hpp"

#include <sys/mman.h>

#include <atomic>
#include <cstdlib>
#include <memory>

#include "geobound/algorithms/base/memory/limits.hpp"

namespace geobound::detail {
namespace {

std::atomic<std::size_t> mapped_bytes{0};

std::size_t whole_pages(std::size_t bytes) { return (bytes + kReadSlack + kHugePage - 1) / kHugePage * kHugePage; }

/// Maps memory that starts on a huge page, by mapping one huge page too many and unmapping both ends. With malloc, a
/// build's time would depend on the state of the heap: malloc's own headers split huge pages, and writing the headers
/// faults pages in on a single thread.
void* map_huge_pages(std::size_t bytes) {
  const std::size_t size = whole_pages(bytes);
  std::size_t room = size + kHugePage;
  void* const mapped = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  void* aligned = mapped;
  std::align(kHugePage, size, aligned, room);
  if (aligned != mapped) munmap(mapped, size + kHugePage - room);
  munmap(static_cast<std::byte*>(aligned) + size, room - size);
  madvise(aligned, size, MADV_HUGEPAGE);  // Only advice: a refusal costs speed, nothing else.
  mapped_bytes += bytes;
  return aligned;
}

void* allocate_lines(std::size_t bytes) {
  void* memory = nullptr;
  return posix_memalign(&memory, kCacheLine, bytes + kReadSlack) == 0 ? memory : nullptr;
}

}  // namespace

void* allocate_buffer(std::size_t bytes) {
  charge_memory(bytes);
  void* memory = bytes >= kHugePage ? map_huge_pages(bytes) : allocate_lines(bytes);
  if (memory == nullptr) {
    refund_memory(bytes);
    throw std::bad_alloc();
  }
  return memory;
}

void release_buffer(void* memory, std::size_t bytes) noexcept {
  if (bytes >= kHugePage) {
    munmap(memory, whole_pages(bytes));
    mapped_bytes -= bytes;
  } else {
    std::free(memory);
  }
  refund_memory(bytes);
}

std::size_t mapped_buffer_bytes() { return mapped_bytes; }

}  // namespace geobound::detail
