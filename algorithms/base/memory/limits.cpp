#include "geobound/algorithms/base/memory/limits.hpp"

#include <atomic>
#include <cmath>
#include <limits>
#include <string>

namespace geobound {
namespace {

std::atomic<std::size_t> allowed_bytes{std::numeric_limits<std::size_t>::max()};
std::atomic<std::size_t> held_bytes{0};
std::atomic<std::size_t> peak_bytes{0};

std::string readable(double bytes) {
  constexpr double kMegabyte = 1 << 20;
  if (bytes < 10 * kMegabyte) return std::to_string(std::llround(bytes)) + " bytes";
  return std::to_string(std::llround(bytes / kMegabyte)) + " MB";
}

}  // namespace

std::size_t checked_object_count(std::size_t count) {
  if (count > kMaxObjects) {
    throw LimitExceeded(std::to_string(count) + " objects are over the limit of " + std::to_string(kMaxObjects));
  }
  return count;
}

void set_memory_limit(std::size_t bytes) { allowed_bytes = bytes; }

std::size_t memory_limit() { return allowed_bytes; }

void require_memory(double bytes) {
  const double needed = bytes + static_cast<double>(held_bytes);
  const auto allowed = static_cast<double>(allowed_bytes);
  if (needed > allowed) {
    throw LimitExceeded("needs at least " + readable(needed) + ", over the memory limit of " + readable(allowed));
  }
}

std::size_t peak_buffer_bytes(FunctionRef<> work) {
  const std::size_t before = peak_bytes = held_bytes.load();
  work();
  return peak_bytes - before;
}

void detail::charge_memory(std::size_t bytes) {
  require_memory(static_cast<double>(bytes));
  const std::size_t held = held_bytes += bytes;
  for (std::size_t peak = peak_bytes; peak < held && !peak_bytes.compare_exchange_weak(peak, held);) {
  }
}

void detail::refund_memory(std::size_t bytes) noexcept { held_bytes -= bytes; }

}  // namespace geobound
