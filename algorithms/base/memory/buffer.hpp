/// Buffer<T>, the flat array that every structure is made of. It differs from a plain vector in four ways: new
/// elements are not zeroed, large arrays ask for huge pages, its bytes count against the memory limit, and a SIMD
/// load may run up to kReadSlack bytes past its end.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <utility>
#include <vector>

namespace geobound {

inline constexpr std::size_t kCacheLine = 64;
inline constexpr std::size_t kHugePage = std::size_t{2} << 20;
inline constexpr std::size_t kReadSlack = 64;

namespace detail {
void* allocate_buffer(std::size_t bytes);
void release_buffer(void* memory, std::size_t bytes) noexcept;

/// The bytes in buffers of kHugePage or more. These are mapped directly, so malloc's statistics leave them out.
std::size_t mapped_buffer_bytes();
}  // namespace detail

/// The allocator behind Buffer. Its memory starts on a cache line.
template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class U>
  explicit BufferAllocator(const BufferAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(detail::allocate_buffer(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept {
    detail::release_buffer(static_cast<void*>(memory), count * sizeof(T));
  }

  /// Leaves a new element of a plain type unwritten. The first write to a page is slow, since the system must then
  /// provide the page; this way, that cost falls on the threads that fill the array in parallel.
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  /// The default constructor of a span writes zeros, so it is not run at all. Assign to such an element before use.
  template <class U>
  void construct(std::span<U>* /*place*/) {}

  friend bool operator==(const BufferAllocator&, const BufferAllocator&) = default;
};

/// A std::vector with the allocator above. Beware that Buffer<int>(n) holds n arbitrary values; Buffer<int>(n, 0) holds
/// zeros. Any call that allocates throws LimitExceeded if the memory limit is reached.
///
/// Example:
///
///     const Buffer<double> zeros(100, 0.0);
///     assert(zeros[99] == 0 && bytes_of(zeros) == 800);
template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

namespace detail {

template <class Part>
std::size_t bytes_of_part(const Part& part) {
  if constexpr (requires { part.bytes(); }) {
    return part.bytes();
  } else {
    std::size_t total = 0;
    if constexpr (requires { part.capacity(); }) total = part.capacity() * sizeof(typename Part::value_type);
    if constexpr (!std::is_trivially_copyable_v<typename Part::value_type>) {
      for (const auto& element : part) total += bytes_of_part(element);
    }
    return total;
  }
}

}  // namespace detail

/// The bytes of heap memory that the parts hold together. A part is a buffer, an object with a bytes() member, or a
/// container of these. A buffer counts with its capacity.
std::size_t bytes_of(const auto&... parts) { return (detail::bytes_of_part(parts) + ...); }

/// The address of base[index], for a prefetch. The index may lie outside the array, where base + index is undefined.
template <class T>
[[gnu::always_inline]] inline const void* hinted_address(const T* base, std::size_t index) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(base) + index * sizeof(T));
}

/// Starts loading one cache line. GCC takes a function that only prefetches to have no effect, and drops calls to it.
/// The empty asm statement counts as an effect, which prevents that.
[[gnu::always_inline]] inline void prefetch_line(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

/// Starts loading every cache line of `count` elements. They may lie past the end of the array: a prefetch never
/// faults.
template <class T>
[[gnu::always_inline]] inline void prefetch(const T* first, std::size_t count = 1) {
  if (count == 0) return;
  const auto* bytes = reinterpret_cast<const char*>(first);
  const std::size_t last = count * sizeof(T) - 1;
  for (std::size_t offset = 0; offset < last; offset += kCacheLine) prefetch_line(hinted_address(bytes, offset));
  prefetch_line(hinted_address(bytes, last));
}

/// Starts loading every cache line of one object that is aligned to a cache line.
template <class T>
[[gnu::always_inline]] inline void prefetch_aligned(const T& object) {
  static_assert(alignof(T) == kCacheLine);
  const auto* bytes = reinterpret_cast<const char*>(&object);
  for (std::size_t offset = 0; offset < sizeof(T); offset += kCacheLine) prefetch_line(bytes + offset);
}

}  // namespace geobound
