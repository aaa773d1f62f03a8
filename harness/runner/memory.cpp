#include "geobound/harness/runner/memory.hpp"

#include <malloc.h>
#include <unistd.h>

#include <condition_variable>
#include <cstdio>
#include <fstream>
#include <mutex>
#include <string>

#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/quantities.hpp"

namespace geobound {

std::size_t machine_memory() {
  auto bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (std::size_t allowed = 0; std::ifstream(path) >> allowed) bytes = std::min(bytes, allowed);
  }
  return bytes;
}

std::size_t peak_resident_bytes() {
  std::ifstream status("/proc/self/status");  // getrusage() would include the parent's peak before exec.
  std::size_t kilobytes = 0;
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  status >> kilobytes;
  return kilobytes << 10;
}

std::size_t heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd + detail::mapped_buffer_bytes();
}

MemoryGuard::MemoryGuard(std::size_t limit) {
  set_memory_limit(limit);
  watcher_ = std::jthread([limit,
                           ceiling = peak_resident_bytes() + limit + kResidentAllowance](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any never;
    while (peak_resident_bytes() <= ceiling) {
      if (stop.stop_requested()) return;
      never.wait_for(lock, stop, std::chrono::milliseconds(50), [] { return false; });
    }
    std::fprintf(stderr, "geobound: over the memory limit of %s\n", format_bytes(static_cast<double>(limit)).c_str());
    std::_Exit(kExitOverLimit);
  });
}

}  // namespace geobound
