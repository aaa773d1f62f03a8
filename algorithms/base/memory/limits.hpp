/// The limits on the number of objects and on memory, and the error for going past one.
#pragma once

#include <cstddef>
#include <stdexcept>

#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound {

/// The most objects in one structure. Some arrays have ten entries for each object, and their indices must fit 32 bits.
inline constexpr std::size_t kMaxObjects = 400'000'000;

/// Thrown when an input has too many objects, or when memory would pass the limit of set_memory_limit(). what() gives
/// the amount needed and the limit. Catch it to skip a structure that is too large and carry on.
///
/// Requires: a message, as std::runtime_error does.
/// Throws: nothing when it is copied or read.
/// Bounds: each check that can throw it takes O(1).
///
/// Example:
///
///     bool refused = false;
///     try {
///       checked_object_count(kMaxObjects + 1);
///     } catch (const LimitExceeded&) {
///       refused = true;
///     }
///     assert(refused);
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
/// Buffer's allocator calls these two, to keep the total of the bytes held. charge_memory throws LimitExceeded.
void charge_memory(std::size_t bytes);
void refund_memory(std::size_t bytes) noexcept;
}  // namespace detail

}  // namespace geobound
