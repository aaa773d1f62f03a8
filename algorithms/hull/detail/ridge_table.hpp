/// In the parallel hull, the two triangles on a new edge are created independently, perhaps by different threads. They
/// find each other in this lock-free hash table, whose key is the edge. The first to arrive leaves its side there, and
/// the second takes it.
#pragma once

#include <atomic>
#include <bit>
#include <optional>

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/triangles.hpp"

namespace geobound::detail {

class RidgeTable {
 public:
  /// Makes room for this many further calls of meet(). When the table is rebuilt, it drops the edges at which both
  /// triangles have arrived. It must not run at the same time as meet().
  void reserve(std::size_t arrivals, Counter auto& ops) {
    arrivals_ += arrivals;
    if (2 * arrivals_ < slots_.size()) return;
    const Buffer<Slot> old = std::move(slots_);
    const auto is_waiting = [](const Slot& slot) { return slot.edge != kNoEdge && slot.waiting != kNobody; };
    arrivals_ = arrivals + static_cast<std::size_t>(std::ranges::count_if(old, is_waiting));
    bits_ = static_cast<int>(std::bit_width(4 * arrivals_ + 1));
    slots_ = tabulate(std::size_t{1} << bits_, ops, [](std::size_t /*i*/) { return Slot{kNoEdge, kNobody}; });
    parallel_for(old.size(), ops, [&](std::size_t i) {
      if (is_waiting(old[i])) slot_of(old[i].edge).waiting = old[i].waiting;
    });
  }

  /// Registers one side of the edge between the points `older` and `apex`, where older < apex. Returns the other side
  /// if that has arrived already. Many threads may call this at once.
  std::optional<Side> meet(Id older, Id apex, Side side) {
    const std::atomic_ref waiting(slot_of(std::uint64_t{older} << 32 | apex).waiting);
    const std::uint32_t other = waiting.exchange(std::bit_cast<std::uint32_t>(side));
    if (other == kNobody) return std::nullopt;
    waiting = kNobody;
    return std::bit_cast<Side>(other);
  }

 private:
  static constexpr std::uint64_t kNoEdge = ~std::uint64_t{0};
  static constexpr std::uint32_t kNobody = ~std::uint32_t{0};

  struct Slot {
    std::uint64_t edge;
    std::uint32_t waiting;
  };

  /// Finds the edge's slot by linear probing, and claims a free one if the edge is new.
  Slot& slot_of(std::uint64_t edge) {
    for (std::size_t i = edge * 0x9e3779b97f4a7c15ULL >> (64 - bits_);; i = (i + 1) & (slots_.size() - 1)) {
      std::uint64_t found = kNoEdge;
      if (std::atomic_ref(slots_[i].edge).compare_exchange_strong(found, edge) || found == edge) return slots_[i];
    }
  }

  Buffer<Slot> slots_;
  int bits_ = 0;
  std::size_t arrivals_ = 0;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RidgeTable);
