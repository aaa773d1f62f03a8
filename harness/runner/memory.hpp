/// How much memory the machine has, how much this process uses, and the guard that holds it to a limit.
#pragma once

#include <cstddef>
#include <thread>

namespace geobound {

/// The resident size also includes code, stacks and the unused parts of huge pages, so it may pass a limit by 32 MB.
inline constexpr std::size_t kResidentAllowance = std::size_t{32} << 20;

/// Physical memory, or the container's limit if that is lower.
std::size_t machine_memory();

std::size_t peak_resident_bytes();

/// The bytes now allocated through malloc and Buffer. The rise during a build gives the size of a structure that cannot
/// report its own.
std::size_t heap_bytes();

/// Enforces a memory limit in two ways. It sets the library's limit, so that our structures throw LimitExceeded instead
/// of allocating too much. Peers bypass that limit, so while the guard lives a thread also checks the resident size
/// every 50 ms. If that has grown by more than the limit, the thread ends the process with kExitOverLimit.
///
/// Requires: one guard at a time, since the library's limit is global. The limit stays set after the guard is gone.
/// Throws: std::system_error if the thread cannot be started.
class MemoryGuard {
 public:
  explicit MemoryGuard(std::size_t limit);

 private:
  std::jthread watcher_;
};

}  // namespace geobound
