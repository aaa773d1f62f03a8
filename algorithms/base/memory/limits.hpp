/// Stated limits of size and memory, and the error for going past one.
#pragma once

#include <cstddef>
#include <stdexcept>

#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound {

/// Indices have 32 bits, and some arrays have up to ten entries for each object.
inline constexpr std::size_t kMaxObjects = 400'000'000;

class LimitExceeded : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Returns `count`, or throws LimitExceeded if it is above kMaxObjects.
std::size_t checked_object_count(std::size_t count);

/// Caps the bytes that all Buffers of the process hold together. There is no cap until this is called.
void set_memory_limit(std::size_t bytes);
[[nodiscard]] std::size_t memory_limit();

/// Throws LimitExceeded unless `bytes` more would fit, so that a large structure can refuse before it starts.
void require_memory(double bytes);

/// The most bytes that Buffers hold at one time while `work` runs, beyond what they held before. It counts the whole
/// process, so one measurement may run at a time.
std::size_t peak_buffer_bytes(FunctionRef<> work);

namespace detail {
void charge_memory(std::size_t bytes);
void refund_memory(std::size_t bytes) noexcept;
}  // namespace detail

}  // namespace geobound
