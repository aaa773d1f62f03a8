/// The number of intervals that contain x is the number with lo <= x, minus the number with hi < x. So two B+-trees,
/// one of lower ends and one of upper ends, count the intervals with one rank query each, but cannot list them.
#pragma once

#include <optional>

#include "geobound/algorithms/base/containers/bplus_tree.hpp"

namespace geobound {

/// A set of closed intervals, with insert and erase, that counts those that contain a point.
/// The caller chooses the ids.
///
/// Requires: finite ends with lo <= hi. Ids index an array, so they should be small.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(largest id); insert, erase and count O(log n).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     StabCounter counter;
///     counter.insert(0, {1, 4});
///     counter.insert(1, {3, 6});
///     assert(counter.count(3.5) == 2);
///     counter.erase(0);
///     assert(counter.count(3.5) == 1);
class StabCounter {
 public:
  /// Returns false, and changes nothing, if the set already holds this id.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (id >= live_.size()) live_.resize(std::size_t{id} + 1);
    if (live_[id]) return false;
    live_[id] = interval;
    return los_.insert({interval.lo, id}, ops) && his_.insert({interval.hi, id}, ops);
  }

  /// Returns false if the set does not hold this id.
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
