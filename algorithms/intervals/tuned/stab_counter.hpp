/// Counts the intervals around a point, and cannot name them: those that have begun, less those that have ended. Both
/// numbers are ranks in a B+-tree. Space O(n); insert, erase and count O(log n).
#pragma once

#include <optional>

#include "geobound/algorithms/base/containers/bplus_tree.hpp"

namespace geobound {

class StabCounter {
 public:
  /// False if the id is live.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (id >= live_.size()) live_.resize(std::size_t{id} + 1);
    if (live_[id]) return false;
    live_[id] = interval;
    return los_.insert({interval.lo, id}, ops) && his_.insert({interval.hi, id}, ops);
  }

  /// False if the id is not live.
  template <Counter C = NoCounter>
  bool erase(Id id, C&& ops = {}) {
    if (id >= live_.size() || !live_[id]) return false;
    const Interval interval = *std::exchange(live_[id], std::nullopt);
    return los_.erase({interval.lo, id}, ops) && his_.erase({interval.hi, id}, ops);
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(double x, C&& ops = {}) const {
    return los_.rank([x](const End& end) { return end.x <= x; }, ops) -
           his_.rank([x](const End& end) { return end.x < x; }, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(los_, his_) + live_.capacity() * sizeof(live_[0]); }

 private:
  struct End {
    double x;
    Id id;
    friend auto operator<=>(const End&, const End&) = default;
  };

  BPlusTree<End> los_;
  BPlusTree<End> his_;
  Buffer<std::optional<Interval>> live_;
};

}  // namespace geobound
