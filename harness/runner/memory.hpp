/// How much memory the machine has, how much this process uses, and the guard that holds it to a limit.
#pragma once

#include <cstddef>
#include <thread>

namespace geobound {

/// Physical memory, or the container's limit if that is lower.
std::size_t machine_memory();

std::size_t peak_resident_bytes();

/// What malloc and Buffer have handed out. It measures structures that cannot tell their own size.
std::size_t heap_bytes();

/// Our structures refuse an allocation that would pass the limit. Peers allocate unseen, so a thread also watches the
/// resident size, and ends the process with status 3 if it grows by more than the limit.
class MemoryGuard {
 public:
  explicit MemoryGuard(std::size_t limit);

 private:
  std::jthread watcher_;
};

}  // namespace geobound
